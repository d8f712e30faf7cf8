package org.spindrift.method.particle;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.spindrift.blocks.Blocks;
import org.spindrift.blocks.MemoryWorkspace;
import org.spindrift.blocks.Split;
import org.spindrift.math.DivergenceException;
import org.spindrift.math.Sampling;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.linalg.LinearMap;
import org.spindrift.method.Innovations;
import org.spindrift.method.LinearSystem;
import org.spindrift.method.Setting;
import org.spindrift.model.ModelNoise;
import org.spindrift.observation.VolatilityObservationModel;

class ParticleFilterTest {
  private static final Setting STILL = Setting.BASE.withNoise(0);

  static List<Arguments> variants() {
    List<Arguments> variants = new ArrayList<>();
    for (StandardProposal proposal : StandardProposal.values()) {
      variants.add(Arguments.of(proposal, ModelNoise.At.STEP, 1));
      variants.add(Arguments.of(proposal, ModelNoise.At.STEP, 0));
      variants.add(Arguments.of(proposal, ModelNoise.At.OBSERVATION, 0.7));
    }
    return variants;
  }

  @ParameterizedTest
  @MethodSource("variants")
  void manyParticlesReachTheKalmanFilter(
      StandardProposal proposal, ModelNoise.At at, double below) {
    LinearSystem.mild(at).assertReachedBy(filter(2000, proposal, below), LinearSystem.mildValues());
  }

  @ParameterizedTest
  @EnumSource
  void theLikelihoodCarriesWeightsThatWereNotResampled(StandardProposal proposal) {
    ParticleFilter filter = filter(2, proposal, 0);

    var first = SampleParticles.step(STILL, filter, SampleParticles.equal(0, 1), 0);
    var second = SampleParticles.step(STILL, filter, first.belief(), 0);

    assertThat(first.logLikelihood() + second.logLikelihood()).isCloseTo(-2.217763, within(1e-6));
    assertThat(second.diagnostics().weights().resampled()).isFalse();
  }

  @Property(seed = "1", tries = 20)
  void optimalWeightsDependOnTheParentsAlone(@ForAll long seed) {
    Blocks<Particles> next =
        SampleParticles.step(
                Setting.BASE,
                filter(2, StandardProposal.OPTIMAL, 0),
                SampleParticles.equal(0, 2),
                seed,
                0)
            .belief();

    assertThat(SampleParticles.weights(next))
        .containsExactly(new double[] {0.731059, 0.268941}, within(1e-6));
  }

  @Property(seed = "1", tries = 20)
  void perfectForesightLeavesEqualSecondStageWeights(@ForAll long seed) {
    var step =
        SampleParticles.step(
            STILL, filter(2, StandardProposal.AUXILIARY, 1), SampleParticles.equal(0, 1), seed, 0);

    assertThat(SampleParticles.weights(step.belief()))
        .containsExactly(new double[] {0.5, 0.5}, within(1e-14));
    assertThat(step.logLikelihood()).isCloseTo(-1.138009, within(1e-6));
  }

  @ParameterizedTest
  @EnumSource(names = {"OPTIMAL", "FULLY_ADAPTED"})
  void aGuidedOpeningHasEqualWeightsAndTheExactLikelihood(StandardProposal proposal) {
    var opening = Setting.BASE.run(filter(300, proposal, 0.5), Setting.series(1)).cycles().get(0);

    assertThat(opening.diagnostics().weights().ess()).isCloseTo(300, within(1e-9));
    assertThat(opening.logLikelihood())
        .isCloseTo(-0.25 - 0.5 * Math.log(4 * Math.PI), within(1e-13));
  }

  @ParameterizedTest
  @EnumSource
  void likelihoodsTooSmallForADoubleStillWeigh(StandardProposal proposal) {
    var outcome =
        SampleParticles.step(STILL, filter(2, proposal, 0.5), SampleParticles.equal(0, 1), 100);

    assertThat(outcome.logLikelihood()).isCloseTo(-4902.112086, within(1e-6));
    assertThat(outcome.analysis().mean()).containsExactly(1);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void aLogWeightOfMinusInfinityIsAWeightOfZero(int blocks) {
    var step =
        SampleParticles.step(
            STILL,
            filter(3, StandardProposal.PRIOR, 0),
            SampleParticles.numbered(new Split(3, blocks), 1, 0, 1),
            Setting.MISSING);

    assertThat(SampleParticles.weights(step.belief()))
        .containsExactly(new double[] {0.5, 0, 0.5}, within(1e-15));
    assertThat(step.diagnostics().weights().ess()).isCloseTo(2, within(1e-14));
    assertThat(step.analysis().variance()).containsExactly(1);
  }

  @ParameterizedTest
  @CsvSource({
    "1, NaN, 1, not a number",
    "0, 0, NaN, not a number",
    "NaN, 0, 0, not a number",
    "0, 0, 0, weight 0"
  })
  void weightsThatCannotBeNormalisedAreReported(double a, double b, double c, String reason) {
    for (int blocks : new int[] {1, 3}) {
      Blocks<Particles> cloud = SampleParticles.numbered(new Split(3, blocks), a, b, c);

      assertThatThrownBy(
              () -> SampleParticles.step(STILL, filter(3, StandardProposal.PRIOR, 1), cloud, 0))
          .isInstanceOf(DivergenceException.class)
          .hasMessageContaining(reason);
    }
  }

  /** At x = −800 the return's variance underflows, so the second particle cannot explain y = 1. */
  @ParameterizedTest
  @EnumSource(names = {"PRIOR", "AUXILIARY"})
  void aParticleThatCannotExplainTheValueOnlyLosesItsWeight(StandardProposal proposal) {
    Setting setting =
        STILL.with(
            new VolatilityObservationModel(LinearMap.identity(1), 1, Covariance.diagonal(1)));

    var step =
        SampleParticles.step(setting, filter(2, proposal, 0), SampleParticles.equal(0, -800), 1);

    assertThat(SampleParticles.weights(step.belief()))
        .containsExactly(new double[] {1, 0}, within(1e-15));
    assertThat(step.logLikelihood()).isCloseTo(-0.5 - 0.5 * Math.log(8 * Math.PI), within(1e-14));
  }

  /** The weights ¾ and ¼ have an effective size of 1.6, which is 0.8 of two particles. */
  @ParameterizedTest
  @CsvSource({"0.79, false", "0.81, true"})
  void momentsAreTakenBeforeResamplingWhichFollowsTheThreshold(double below, boolean resampled) {
    var outcome =
        SampleParticles.step(
            STILL,
            filter(2, StandardProposal.PRIOR, below),
            SampleParticles.numbered(new Split(2, 1), 0.75, 0.25),
            Setting.MISSING);

    assertThat(outcome.diagnostics().weights().resampled()).isEqualTo(resampled);
    assertThat(outcome.analysis().mean()[0]).isCloseTo(0.25, within(1e-15));
  }

  /** The base case's second value is 2, and its forecast has mean ½ and variance 5/2. */
  @ParameterizedTest
  @EnumSource
  void innovationsAreThoseOfTheKalmanFilter(StandardProposal proposal) {
    Sampling.assertMeans(
        40,
        seed -> {
          Innovations innovations =
              Setting.BASE
                  .run(
                      filter(2000, proposal, 0.5),
                      seed,
                      MemoryWorkspace.SERIAL,
                      Setting.series(1, 2))
                  .cycles()
                  .get(1)
                  .innovations();
          return new double[] {innovations.sum(), innovations.ratios()};
        },
        new double[] {1.5, 0.9},
        0.01);
  }

  private static ParticleFilter filter(
      int members, StandardProposal proposal, double resampleBelow) {
    return new ParticleFilter(
        members, proposal, resampleBelow, Resampling.SYSTEMATIC, 0, Ancestry.NONE);
  }
}
