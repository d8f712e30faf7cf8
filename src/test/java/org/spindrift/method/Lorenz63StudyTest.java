package org.spindrift.method;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.spindrift.Cli;
import org.spindrift.Duck;
import org.spindrift.math.kernel.Vectors;

/** The files in conf/, whole, against the NumPy study's errors. */
class Lorenz63StudyTest {
  private static final List<String> METHODS = List.of("enkf", "bootstrap", "sir");

  /** How far the reference moves across seeds, for each method and for the bound. */
  private static final double[] SCATTER = {0.02, 0.2, 0.05, 0.001};

  @TempDir Path folder;

  @Test
  void noiseAtEachObservationMatchesWithinTheScatterOfSeeds() {
    double[][] reference = {
      {1, 1, 2.14, 56, 2.83, 1.509},
      {25, 25, 52.6, 62.1, 51.6, 37.69},
      {1, 25, 39.3, 51, 44, 2.92},
      {25, 1, 2.93, 59, 2.96, 2.885}
    };
    Duck result = Cli.run("conf/lorenz63.conf", folder);
    assertMatches(result, reference, 3);
    assertThat(
            result.numbers(
                "select count(*), count(distinct (experiment, method, trajectory, cycle)) from"
                    + " {cycles}"))
        .containsExactly(384_000, 384_000);
    assertThat(result.numbers("select count(*), max(trajectory) from {states}"))
        .containsExactly(4 * 3 * 320 * 2 * 3, 0);
  }

  @Test
  void noiseAtEachStepMatchesWithinTheScatterOfSeeds() {
    double[][] reference = {
      {1, 1, 1.79, 9.1, 7.1, 0.404},
      {25, 25, 44.9, 41.4, 41.6, 9.88},
      {1, 25, 38.4, 33.7, Double.NaN, 0.474},
      {25, 1, 2.78, 9.4, 6.6, 2.30}
    };
    assertMatches(Cli.run("conf/lorenz63-sde.conf", folder), reference, 1);
  }

  /**
   * The figure left out above rests on the few trajectories that lose track, so one seed of it says
   * little. These are the NumPy study's for seeds 1 to 8.
   */
  @Test
  void theSirWithLittleNoiseAtEachStepMatchesOverEightSeeds() {
    double[] reference = {35.1, 31.8, 33.2, 34.9, 32.2, 33.4, 31.8, 31.5};
    double mean = Vectors.sum(reference) / reference.length;
    double variance =
        Arrays.stream(reference).map(mse -> (mse - mean) * (mse - mean)).sum()
            / (reference.length - 1);
    Duck result =
        Cli.run(
            "conf/lorenz63-sde.conf",
            folder,
            "sweep.seed=[1, 2, 3, 4, 5, 6, 7, 8]",
            "model.noise=1",
            "sensors.all.variance=25",
            "bound=false",
            "methods={enkf=null, bootstrap=null}");
    assertThat(result.number("select avg(mse) from {summary}"))
        .isCloseTo(mean, within(3 * Math.sqrt(2 * variance / reference.length)));
  }

  /** The reference is a mean of some seeds, and so has a sampling error of its own beside ours. */
  private static void assertMatches(Duck result, double[][] reference, int seeds) {
    for (double[] setting : reference) {
      String where =
          " from {summary} where model_noise = %s and sensors_all_variance = %s"
              .formatted(setting[0], setting[1]);
      for (int k = 0; k < METHODS.size(); k++) {
        double[] found =
            result.numbers(
                "select mse, mse_stderr" + where + " and method = '" + METHODS.get(k) + "'");
        double allowed =
            Math.max(SCATTER[k] * setting[2 + k], 3 * found[1] * Math.sqrt(1 + 1.0 / seeds));
        if (!Double.isNaN(setting[2 + k])) {
          assertThat(found[0])
              .as(METHODS.get(k) + where)
              .isCloseTo(setting[2 + k], within(allowed));
        }
      }
      assertThat(result.number("select distinct bound" + where))
          .as(where)
          .isCloseTo(setting[5], withinPercentage(seeds == 1 ? 1 : 100 * SCATTER[3]));
    }
  }
}
