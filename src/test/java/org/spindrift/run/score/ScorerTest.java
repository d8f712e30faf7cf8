package org.spindrift.run.score;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.spindrift.blocks.Blocks;
import org.spindrift.blocks.MemoryWorkspace;
import org.spindrift.math.Dense;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.statistics.Moments;
import org.spindrift.method.ComponentEstimate;
import org.spindrift.method.LogWeights;
import org.spindrift.method.MemberEstimate;

class ScorerTest {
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
    int cut = 1 + random.nextInt(count - 1);

    assertThat(score(truth, values, weights, 0, cut, count).crps())
        .isCloseTo(pairwise(values, weights, truth), withinPercentage(0.4));
  }

  @Test
  void membersAtBothEndsOfTheWidestBinStayWithinTheStatedError() {
    double[] values = {1, 1.01562};
    double[] weights = {1, 1};

    assertThat(score(0, values, weights, 0, 2).crps())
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

    Scores scores = normal(new Moments(new double[] {1}, new double[] {4}), truth);

    assertThat(scores.crps()).isCloseTo(integral, within(width * width));
  }

  @Test
  void theCrpsOfAPointIsItsDistanceFromTheTruth() {
    Moments points = new Moments(new double[] {1, 5}, new double[2]);

    assertThat(normal(points, 1, 2).crps()).isEqualTo(3);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3})
  void theRankCountsTheMembersBelowTheTruth(int rank) {
    int[] expected = new int[4];
    expected[rank] = 1;

    assertThat(score(rank - 0.5, new double[] {2, 0, 1}, new double[] {1, 1, 1}, 3, 3).ranks())
        .isEqualTo(expected);
  }

  /** Weighted members of one component, in blocks that end at the given cuts. */
  private static Scores score(
      double truth, double[] values, double[] weights, int equalMembers, int... ends) {
    Blocks<MemberEstimate.Block> blocks =
        MemoryWorkspace.SERIAL.create(
            ends.length,
            i -> {
              int from = i == 0 ? 0 : ends[i - 1];
              return new MemberEstimate.Block(
                  from,
                  new double[][] {Arrays.copyOfRange(values, from, ends[i])},
                  LogWeights.of(Arrays.stream(weights, from, ends[i]).map(Math::log).toArray(), 0));
            });
    return Scorer.score(
        new MemberEstimate(blocks, equalMembers, () -> new MemberEstimate.Summary(UNUSED, 0)),
        new double[] {truth},
        1);
  }

  private static Scores normal(Moments moments, double... truth) {
    return Scorer.score(
        ComponentEstimate.Form.NORMAL,
        List.of(new ComponentEstimate.Part(0, moments, new double[0][])),
        new Truth(0, truth),
        truth.length);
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
