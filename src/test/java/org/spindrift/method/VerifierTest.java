package org.spindrift.method;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.spindrift.math.Dense;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.statistics.Moments;
import org.spindrift.math.statistics.Shares;

class VerifierTest {
  private static final Moments UNUSED = new Moments(new double[1], new double[1]);

  @Property(seed = "1", tries = 200)
  void theBinnedCrpsIsWithinItsStatedErrorOfThePairwiseSum(
      @ForAll long seed,
      @ForAll @IntRange(min = 2, max = 200) int count,
      @ForAll @IntRange(min = -30, max = 30) int exponent) {
    Random random = new Random(seed);
    double unit = Math.pow(10, exponent);
    double[] values = Vectors.affine(Dense.vector(count, random), unit, 0);
    double[] weights = random.doubles(count).toArray();
    double truth = unit * random.nextGaussian() * Math.pow(10, random.nextInt(3));
    Verifier verifier = new Verifier(new double[] {truth});
    int cut = 1 + random.nextInt(count - 1);
    Shares shares =
        Shares.of(Arrays.stream(weights, 0, cut).sum(), Arrays.stream(weights, cut, count).sum());

    CrpsSums misses =
        measure(verifier, values, weights, 0, cut)
            .merge(measure(verifier, values, weights, cut, count), shares);

    assertThat(verifier.judge(UNUSED, misses).crps())
        .isCloseTo(pairwise(values, weights, truth), withinPercentage(0.4));
  }

  @Test
  void membersAtBothEndsOfTheWidestBinStayWithinTheStatedError() {
    double[] values = {1, 1.01562};
    double[] weights = {1, 1};
    Verifier verifier = new Verifier(new double[1]);

    assertThat(verifier.judge(UNUSED, measure(verifier, values, weights, 0, 2)).crps())
        .isCloseTo(pairwise(values, weights, 0), withinPercentage(0.4));
  }

  /** The midpoint rule for ∫(F(x) − [x ≥ truth])² dx, with F summed from the density. */
  @ParameterizedTest
  @ValueSource(doubles = {-7, 0.5, 1, 4})
  void theNormalCrpsIsTheIntegralThatDefinesIt(double truth) {
    double width = 1e-3;
    double below = 0;
    double integral = 0;
    for (int k = -20_000; k < 20_000; k++) {
      double x = (k + 0.5) * width;
      double mass = width * Math.exp(-(x - 1) * (x - 1) / 8) / Math.sqrt(8 * Math.PI);
      integral += width * Math.pow(below + mass / 2 - (x > truth ? 1 : 0), 2);
      below += mass;
    }

    Scores scores =
        new Verifier(new double[] {truth}).judge(new Moments(new double[] {1}, new double[] {4}));

    assertThat(scores.crps()).isCloseTo(integral, within(width * width));
  }

  @Test
  void theCrpsOfAPointIsItsDistanceFromTheTruth() {
    Moments points = new Moments(new double[] {1, 5}, new double[2]);

    assertThat(new Verifier(new double[] {1, 2}).judge(points).crps()).isEqualTo(3);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3})
  void theRankCountsTheMembersBelowTheTruth(int rank) {
    Verifier verifier = new Verifier(new double[] {rank - 0.5});
    int[] expected = new int[4];
    expected[rank] = 1;

    CrpsSums misses = measure(verifier, new double[] {2, 0, 1}, new double[] {1, 1, 1}, 0, 3);

    assertThat(verifier.judge(UNUSED, misses, 3).ranks()).isEqualTo(expected);
  }

  private static CrpsSums measure(
      Verifier verifier, double[] values, double[] weights, int from, int to) {
    return verifier.measure(
        new double[][] {Arrays.copyOfRange(values, from, to)},
        Arrays.copyOfRange(weights, from, to),
        Arrays.stream(weights, from, to).sum());
  }

  /** E|X − truth| − ½E|X − X′|. */
  private static double pairwise(double[] values, double[] weights, double truth) {
    double total = Arrays.stream(weights).sum();
    double crps = 0;
    for (int i = 0; i < values.length; i++) {
      crps += weights[i] / total * Math.abs(values[i] - truth);
      for (int j = 0; j < i; j++) {
        crps -= weights[i] * weights[j] / (total * total) * Math.abs(values[i] - values[j]);
      }
    }
    return crps;
  }
}
