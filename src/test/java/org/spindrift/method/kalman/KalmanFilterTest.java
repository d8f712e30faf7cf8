package org.spindrift.method.kalman;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.spindrift.math.Dense.assertClose;

import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.spindrift.math.Dense;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.linalg.LinearMap;
import org.spindrift.math.statistics.Moments;
import org.spindrift.math.statistics.Normal;
import org.spindrift.method.LinearSystem;
import org.spindrift.method.Outcome;
import org.spindrift.method.Setting;
import org.spindrift.model.Affine;
import org.spindrift.model.ModelNoise;
import org.spindrift.model.builtin.Growth;
import org.spindrift.observation.GaussianObservationModel;
import org.spindrift.observation.ObservationOperator;

class KalmanFilterTest {
  private static final KalmanFilter KALMAN = new KalmanFilter(1);
  private static final Covariance ONE = Covariance.diagonal(1);
  private static final Covariance UNIT_PAIR = Covariance.isotropic(2, 1);

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theBaseCaseHasItsExactAnswers(boolean extended) {
    Outcome<Normal> outcome =
        Setting.BASE.run(extended ? new ExtendedKalmanFilter(1) : KALMAN, Setting.series(1, 2));

    assertScalar(outcome.analysis(1), 0.5, 0.5);
    assertScalar(outcome.analysis(2), 1.4, 0.6);
    assertThat(outcome.logLikelihood()).isCloseTo(-3.342596, within(1e-6));
    assertThat(outcome.cycles().get(1).innovations().ratios())
        .isCloseTo(1.5 * 1.5 / 2.5, within(1e-14));
  }

  @Test
  void eachCycleUsesItsOwnModelNoise() {
    Normal second = Setting.BASE.run(KALMAN, Setting.series(0, 0)).belief();

    Normal third = Setting.BASE.withNoise(100).step(KALMAN, second, 10).belief();

    assertThat(third.mean()[0]).isCloseTo(2515.0 / 254, within(1e-13));
  }

  @Test
  void aMissingValueLeavesTheMarginalLawOfTheOther() {
    Covariance r = Covariance.checked(new double[][] {{1, 0.5}, {0.5, 1}});

    Outcome<Normal> outcome =
        Setting.walk(UNIT_PAIR, UNIT_PAIR, r).run(KALMAN, new double[] {2, Setting.MISSING});

    assertThat(outcome.analysis(1).mean()).containsExactly(new double[] {1, 0}, within(1e-14));
    assertThat(outcome.analysis(1).variance())
        .containsExactly(new double[] {0.5, 1}, within(1e-14));
    assertThat(outcome.logLikelihood()).isCloseTo(-2.265512, within(1e-6));
  }

  @Test
  void twoPiIsCountedForEachValue() {
    Setting setting = Setting.walk(UNIT_PAIR, UNIT_PAIR, UNIT_PAIR);

    assertThat(setting.run(KALMAN, new double[] {1, 2}).logLikelihood())
        .isCloseTo(-3.781024, within(1e-6));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e16, 1e40})
  void aVaguePriorDoesNotCancelTheVariance(double variance) {
    Setting setting = Setting.walk(Covariance.diagonal(variance), ONE, ONE);

    assertScalar(setting.run(KALMAN, Setting.series(1)).analysis(1), 1, 1);
  }

  @Test
  void smallUnitsOnlyShiftTheLogLikelihood() {
    Covariance tiny = Covariance.diagonal(1e-14);

    Outcome<Normal> outcome =
        Setting.walk(tiny, tiny, tiny).run(KALMAN, Setting.series(1e-7, 2e-7));

    assertThat(outcome.analysis(2).mean()[0]).isCloseTo(1.4e-7, within(1e-21));
    assertThat(outcome.logLikelihood()).isCloseTo(28.893595, within(1e-6));
  }

  @Test
  void aComponentWithoutNoiseKeepsItsValue() {
    Setting setting = Setting.walk(UNIT_PAIR, Covariance.diagonal(1, 0), UNIT_PAIR);

    Normal next =
        setting
            .step(KALMAN, new Normal(new double[] {0, 3}, Covariance.isotropic(2, 0)), 1, 7)
            .belief();

    assertThat(next.mean()[1]).isEqualTo(3);
    assertThat(next.variance().variances()[1]).isZero();
  }

  @Test
  void theSensorIsLinearisedAtTheForecast() {
    Setting setting =
        new Setting(
            new Normal(new double[] {1}, Covariance.diagonal(0.25)),
            Setting.discrete(
                new Affine(LinearMap.diagonal(2), new double[0]), Covariance.diagonal(0)),
            new GaussianObservationModel(
                LinearMap.identity(1), new ObservationOperator.Square(1), ONE));

    Outcome<Normal> outcome =
        setting.run(new ExtendedKalmanFilter(1), Setting.series(Setting.MISSING, 5));

    assertScalar(outcome.analysis(2), 38.0 / 17, 1.0 / 17);
  }

  /** At x = 2 and t = 0, the growth model has the value 19 and the slope −2.5. */
  @Test
  void theModelIsLinearisedAtTheAnalysis() {
    Setting setting = Setting.BASE.with(Setting.discrete(new Growth(), ONE));

    Normal next =
        setting
            .step(new ExtendedKalmanFilter(1), new Normal(new double[] {2}, ONE), Setting.MISSING)
            .belief();

    assertScalar(next.moments(), 19, 2.5 * 2.5 + 1);
  }

  @Test
  void inflationWidensOnlyCyclesThatSeeSomething() {
    double[] values = Vectors.filled(31, Setting.MISSING);
    values[0] = 1;

    Outcome<Normal> outcome =
        Setting.BASE.withNoise(0).run(new ExtendedKalmanFilter(1.1), Setting.series(values));

    assertScalar(outcome.analysis(1), 0.5, 0.5 * 1.21);
    assertScalar(outcome.analysis(31), 0.5, 0.5 * 1.21);
  }

  @Property(seed = "1", tries = 300)
  void randomSystemsMatchTheTextbookFilter(
      @ForAll long seed,
      @ForAll Dense.Shape p,
      @ForAll Dense.Shape q,
      @ForAll Dense.Shape r,
      @ForAll ModelNoise.At at) {
    Random random = new Random(seed);
    LinearSystem system = LinearSystem.random(random, p, q, r, at);
    double[][] values = LinearSystem.patchyValues(random);
    LinearSystem.Answer answer = system.solve(values);

    Outcome<Normal> outcome = system.setting().run(KALMAN, values);

    assertClose(outcome.figures(), new SimpleMatrix(answer.figures()), 1e-9);
    assertClose(
        outcome.belief().variance().dense(), answer.covariances().get(values.length - 1), 1e-9);
  }

  private static void assertScalar(Moments moments, double mean, double variance) {
    assertThat(moments.mean()[0]).isCloseTo(mean, within(1e-13));
    assertThat(moments.variance()[0]).isCloseTo(variance, within(1e-13));
  }
}
