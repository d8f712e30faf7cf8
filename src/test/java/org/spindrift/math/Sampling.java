package org.spindrift.math;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.spindrift.math.random.Draws;
import org.spindrift.math.random.RandomStream;

/** Statistical checks whose tolerance is the measured sampling error. */
public final class Sampling {
  private Sampling() {}

  public static RandomStream stream(long seed) {
    return Draws.of(seed, 0, 0).stream(Draws.Purpose.PRIOR, 0);
  }

  /**
   * Asserts that each entry's mean over independent replicates is within five standard errors of
   * its expected value, or within rounding if it does not vary.
   *
   * @param resolution the largest standard error at which the check still means something
   */
  public static void assertMeans(
      int replicates, IntFunction<double[]> replicate, double[] expected, double resolution) {
    List<double[]> samples = IntStream.range(0, replicates).mapToObj(replicate).toList();
    assertThat(samples.get(0)).hasSameSizeAs(expected);
    for (int i = 0; i < expected.length; i++) {
      int entry = i;
      double mean = samples.stream().mapToDouble(s -> s[entry]).sum() / replicates;
      double squares = samples.stream().mapToDouble(s -> Math.pow(s[entry] - mean, 2)).sum();
      double error = Math.sqrt(squares / (replicates - 1) / replicates);
      assertThat(error).as("standard error of entry %d", i).isLessThan(resolution);
      assertThat(mean).as("entry %d", i).isCloseTo(expected[i], within(5 * error + 1e-10));
    }
  }
}
