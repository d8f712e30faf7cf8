package org.spindrift.method;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.spindrift.blocks.MemoryWorkspace;
import org.spindrift.geometry.Geometry;
import org.spindrift.math.Dense;
import org.spindrift.math.Sampling;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.linalg.LinearMap;
import org.spindrift.math.statistics.Normal;
import org.spindrift.method.ensemble.EnsembleKalmanFilter;
import org.spindrift.method.ensemble.Inflation;
import org.spindrift.method.ensemble.StochasticEnkf;
import org.spindrift.method.ensemble.local.Localization;
import org.spindrift.method.kalman.KalmanFilter;
import org.spindrift.method.kalman.KalmanSmoother;
import org.spindrift.method.particle.Ancestry;
import org.spindrift.method.particle.ParticleFilter;
import org.spindrift.method.particle.Resampling;
import org.spindrift.method.particle.StandardProposal;
import org.spindrift.model.Affine;
import org.spindrift.model.Model;
import org.spindrift.model.ModelNoise;
import org.spindrift.model.Transition;

class SmoothingTest {
  private static final KalmanFilter KALMAN = new KalmanFilter(1);
  private static final Filter<?> RTS =
      new BackwardSmoother<>(new KalmanSmoother(KALMAN), Lag.WHOLE_RECORD);
  private static final Lag LAG = new Lag(2);
  private static final Inflation PLAIN = Inflation.fixed(1);

  @Test
  void theBaseCaseHasItsExactSmoothedMoments() {
    assertThat(Setting.BASE.run(RTS, Setting.series(1, 2)).smoothed())
        .containsExactly(new double[] {0.8, 0.4, 1.4, 0.6}, within(1e-14));
  }

  @Test
  void eachStepIsSmoothedThroughItsOwnTransition() {
    Model changing =
        new Model() {
          @Override
          public int dimension() {
            return 1;
          }

          @Override
          public boolean isLinear() {
            return true;
          }

          @Override
          public OptionalDouble step() {
            return OptionalDouble.of(1);
          }

          @Override
          public Transition transition(double start, double gap) {
            Affine map = new Affine(LinearMap.diagonal(2 + start), new double[0]);
            return Setting.discrete(map, Covariance.diagonal(1)).transition(start, gap);
          }
        };

    double[] figures =
        Setting.BASE
            .with(changing)
            .run(RTS, Setting.series(Setting.MISSING, Setting.MISSING, 47))
            .smoothed();

    assertThat(new double[] {figures[0], figures[2], figures[4]})
        .containsExactly(new double[] {6, 15, 46}, within(1e-12));
  }

  @Test
  void theSmootherKeepsTheOffset() {
    Affine map = new Affine(LinearMap.identity(1), new double[] {10});
    double[] figures =
        Setting.BASE
            .with(Setting.discrete(map, Covariance.diagonal(1)))
            .run(RTS, Setting.series(0, 10))
            .smoothed();

    assertThat(new double[] {figures[0], figures[2]})
        .containsExactly(new double[] {0, 10}, within(1e-13));
  }

  @Test
  void aVaguePriorCostsTheSmootherNoDigits() {
    Setting vague = Setting.BASE.with(new Normal(new double[1], Covariance.diagonal(1e16)));

    assertThat(vague.run(RTS, Setting.series(Setting.MISSING, 3)).smoothed())
        .containsExactly(new double[] {3, 2, 3, 1}, within(1e-7));
  }

  @Property(tries = 200, seed = "1")
  void theKalmanSmootherIsTheJointLawGivenTheValuesWithinItsLag(
      @ForAll long seed,
      @ForAll Dense.Shape prior,
      @ForAll Dense.Shape noise,
      @ForAll ModelNoise.At at,
      @ForAll @IntRange(min = 1, max = 7) int lag) {
    Random random = new Random(seed);
    LinearSystem system = LinearSystem.random(random, prior, noise, Dense.Shape.FULL, at);
    double[][] values = LinearSystem.patchyValues(random);

    Dense.assertClose(
        system
            .setting()
            .run(new BackwardSmoother<>(new KalmanSmoother(KALMAN), new Lag(lag)), values)
            .smoothed(),
        new SimpleMatrix(new JointLaw(system).smoothed(values, lag)),
        1e-7);
  }

  static List<Filter<?>> sampling() {
    List<Filter<?>> all = new ArrayList<>();
    all.add(Filters.enkf(2000, StochasticEnkf.Perturbations.EXACT, 1, LAG));
    for (StandardProposal proposal : StandardProposal.values()) {
      all.add(
          new ParticleFilter(
              4000, proposal, 0.9, Resampling.SYSTEMATIC, 0, new Ancestry(LAG, true)));
    }
    return all;
  }

  @ParameterizedTest
  @MethodSource("sampling")
  void samplingSmoothersCentreOnTheKalmanSmoother(Filter<?> filter) {
    LinearSystem system = LinearSystem.mild(ModelNoise.At.STEP);

    Sampling.assertMeans(
        40,
        seed ->
            system
                .setting()
                .run(filter, seed, MemoryWorkspace.SERIAL, LinearSystem.mildValues())
                .smoothed(),
        new JointLaw(system).smoothed(LinearSystem.mildValues(), LAG.cycles()),
        0.02);
  }

  /** Without model noise, more members than components carry the whole law, also locally. */
  @ParameterizedTest
  @CsvSource({"false, false", "false, true", "true, false", "true, true"})
  void theEnsembleTransformSmootherIsExactWithoutModelNoise(boolean isLocal, boolean rotates) {
    Random random = new Random(3);
    LinearSystem system =
        LinearSystem.random(
                random,
                Dense.Shape.FULL,
                Dense.Shape.FULL,
                Dense.Shape.DIAGONAL,
                ModelNoise.At.STEP)
            .withoutNoise();
    double[][] values = LinearSystem.patchyValues(random);
    EnsembleKalmanFilter filter =
        Filters.tiled(
            9,
            false,
            isLocal ? new Localization(Geometry.line(4), 1e9) : null,
            new Inflation(1, false, 0, rotates),
            LAG);

    Dense.assertClose(
        system.setting().run(filter, values).smoothed(),
        new SimpleMatrix(new JointLaw(system).smoothed(values, LAG.cycles())),
        1e-7);
  }

  @Test
  void theEnkfAmongItsMembersSmoothsTowardsTheKalmanSmoother() {
    LinearSystem system = LinearSystem.mild(ModelNoise.At.STEP);
    EnsembleKalmanFilter filter = Filters.tiled(120, true, null, PLAIN, LAG);

    Sampling.assertMeans(
        20,
        seed ->
            system
                .setting()
                .run(filter, seed, MemoryWorkspace.SERIAL, LinearSystem.mildValues())
                .smoothed(),
        new JointLaw(system).smoothed(LinearSystem.mildValues(), LAG.cycles()),
        0.04);
  }

  @Test
  void aFixedLagHoldsNoMoreThanItsLag() {
    double[][] values = Setting.series(new double[30]);
    BackwardSmoother<KalmanSmoother.Belief> kalman =
        new BackwardSmoother<>(new KalmanSmoother(KALMAN), LAG);
    StochasticEnkf enkf = Filters.enkf(10, StochasticEnkf.Perturbations.EXACT, 1, LAG);
    var belief = Setting.BASE.run(kalman, values[0]).belief();
    for (int number = 2; number < 30; number++) {
      belief = Setting.BASE.assimilate(kalman, belief, 1, number, 0).belief();
    }

    assertThat(kalman.save(belief).collect().get(1).length).isLessThanOrEqualTo(2);
    assertThat(enkf.save(Setting.BASE.run(enkf, values).belief()).only().length).isEqualTo(1 + 2);
  }
}
