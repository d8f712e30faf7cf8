package org.spindrift.method.particle;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.spindrift.blocks.Blocks;
import org.spindrift.blocks.Split;
import org.spindrift.math.Sampling;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.random.Draws;

class ResamplingTest {
  /** In blocks of three, of which the second has no weight. */
  private static final double[] WEIGHTS = {0.05, 0, 0.3, 0, 0, 0, 0.02, 0.13, 0.1, 0.25, 0.15, 0};

  private static final Split BLOCKS = new Split(12, 4);

  @ParameterizedTest
  @EnumSource
  void everyParticleExpectsNTimesItsWeightInCopies(Resampling scheme) {
    Sampling.assertMeans(
        4000, seed -> copies(scheme, BLOCKS, WEIGHTS, seed), Vectors.affine(WEIGHTS, 12, 0), 0.03);
  }

  @Test
  void multinomialCopiesHaveTheBinomialVarianceAcrossBlocks() {
    double[] means = Vectors.affine(WEIGHTS, 12, 0);

    Sampling.assertMeans(
        4000,
        seed -> {
          double[] errors =
              Vectors.plus(copies(Resampling.MULTINOMIAL, BLOCKS, WEIGHTS, seed), -1, means);
          return Vectors.times(errors, errors);
        },
        Arrays.stream(WEIGHTS).map(w -> 12 * w * (1 - w)).toArray(),
        0.06);
  }

  @Property(seed = "1", tries = 300)
  void aBlockwiseCombEqualsAGlobalOne(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 100) int count,
      @ForAll boolean stratified) {
    Random random = new Random(seed);
    double[] weights = SampleParticles.ragged(count, random);
    double[] expected = new double[count];
    double reach = weights[0];
    for (int k = 0, j = 0; k < count; k++) {
      double offset = Draws.of(seed, 0, 1).uniform(Draws.Purpose.RESAMPLING, stratified ? k : 0);
      while (reach <= (k + offset) / count) {
        reach += weights[++j];
      }
      expected[j]++;
    }
    Split split = new Split(count, 1 + random.nextInt(count));

    assertThat(
            copies(
                stratified ? Resampling.STRATIFIED : Resampling.SYSTEMATIC, split, weights, seed))
        .isEqualTo(expected);
  }

  @Property(seed = "1", tries = 300)
  void aParticleWithoutWeightIsNeverPicked(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 100) int count,
      @ForAll Resampling scheme) {
    Random random = new Random(seed);
    double[] weights = SampleParticles.ragged(count, random);

    double[] copies = copies(scheme, new Split(count, 1 + random.nextInt(count)), weights, seed);

    assertThat(IntStream.range(0, count).filter(j -> weights[j] == 0 && copies[j] > 0)).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 4})
  void residualResamplingGivesSureCopiesAndDrawsTheRest(int blocks) {
    double[] sure = {2, 1, 0, 0};

    Sampling.assertMeans(
        2000,
        seed -> {
          double[] drawn =
              Vectors.plus(
                  copies(
                      Resampling.RESIDUAL,
                      new Split(4, blocks),
                      new double[] {0.6, 0.3, 0.1, 0},
                      seed),
                  -1,
                  sure);
          assertThat(drawn).containsExactlyInAnyOrder(1, 0, 0, 0);
          return drawn;
        },
        new double[] {0.4, 0.2, 0.4, 0},
        0.02);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 11})
  void theLargestOffsetDoesNotRunPastTheLastLiveParticle(int blocks) {
    double[] weights = Vectors.concat(Vectors.filled(10, 0.1), new double[1]);
    Split split = new Split(11, blocks);
    Blocks<Particles> cloud = SampleParticles.numbered(split, weights);
    double[] expected =
        Arrays.stream(SampleParticles.summary(cloud).blockLogTotals())
            .map(log -> 11 * Math.exp(log))
            .toArray();

    SystematicResampling comb = SystematicResampling.of(expected, 11, point -> 1 - 0x1p-53);

    assertThat(SampleParticles.copies(cloud.exchange(SampleParticles.exchange(split, comb))))
        .containsExactly(1, 1, 1, 1, 1, 1, 1, 1, 1, 2, 0);
  }

  /** Beside a log of −10¹⁸, the log of any number of blocks is lost to rounding. */
  @ParameterizedTest
  @EnumSource(names = {"SYSTEMATIC", "STRATIFIED", "RESIDUAL"})
  void equalWeightsGiveOneCopyEachHoweverSmallTheyAre(Resampling scheme) {
    Split split = new Split(49, 7);
    for (double logTotal : new double[] {0, 5e3, 1e9, 1e18}) {
      Blocks<Particles> cloud =
          SampleParticles.numbered(split, Vectors.filled(49, 1.0 / 49))
              .map((i, block) -> block.normalised(logTotal));

      assertThat(copies(scheme, split, cloud, 1))
          .as("at %s", -logTotal)
          .hasSize(49)
          .containsOnly(1);
    }
  }

  private static double[] copies(Resampling scheme, Split split, double[] weights, long seed) {
    return copies(scheme, split, SampleParticles.numbered(split, weights), seed);
  }

  private static double[] copies(
      Resampling scheme, Split split, Blocks<Particles> cloud, long seed) {
    Resampling.Offspring offspring =
        scheme.plan(cloud, SampleParticles.summary(cloud), split.total(), Draws.of(seed, 0, 1));
    return SampleParticles.copies(cloud.exchange(SampleParticles.exchange(split, offspring)));
  }
}
