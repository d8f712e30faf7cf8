package org.spindrift.method.ensemble;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.spindrift.blocks.MemoryWorkspace;
import org.spindrift.math.DivergenceException;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.linalg.LinearMap;
import org.spindrift.math.statistics.Moments;
import org.spindrift.math.statistics.Normal;
import org.spindrift.method.Filters;
import org.spindrift.method.LinearSystem;
import org.spindrift.method.Outcome;
import org.spindrift.method.Setting;
import org.spindrift.model.ModelNoise;
import org.spindrift.observation.GaussianObservationModel;
import org.spindrift.observation.ObservationOperator;

class StochasticEnkfTest {
  private static final Setting STILL = Setting.BASE.withNoise(0);

  @ParameterizedTest
  @CsvSource({"EXACT, STEP", "EXACT, OBSERVATION", "SAMPLE, STEP", "SAMPLE, OBSERVATION"})
  void manyMembersReachTheKalmanFilter(
      StochasticEnkf.Perturbations perturbations, ModelNoise.At at) {
    LinearSystem.mild(at)
        .assertReachedBy(Filters.enkf(2000, perturbations, 1), LinearSystem.mildValues());
  }

  /** The members have sample variance 1, so the gain is ½ and the innovation's variance 2. */
  @ParameterizedTest
  @ValueSource(doubles = {10, 1e9})
  void centredPerturbationsMoveTheMeanAsTheKalmanFilterDoes(double centre) {
    var outcome = STILL.step(exact(3, 1), members(centre - 1, centre, centre + 1), centre + 2);

    assertThat(outcome.forecast().variance()).containsExactly(1);
    assertThat(outcome.analysis().mean()[0]).isCloseTo(centre + 1, within(4 * Math.ulp(centre)));
    assertThat(outcome.logLikelihood()).isCloseTo(-1 - 0.5 * Math.log(4 * Math.PI), within(1e-14));
  }

  /** h is 0, 1, 4, with mean 5/3, variance 13/3 and covariance 2 with x. */
  @Test
  void theInnovationUsesTheMeanOfHNotHOfTheMean() {
    Setting setting =
        STILL.with(
            new GaussianObservationModel(
                LinearMap.identity(1), new ObservationOperator.Square(1), Covariance.diagonal(1)));

    var outcome = setting.step(exact(3, 1), members(0, 1, 2), 2);

    assertThat(outcome.analysis().mean()[0]).isCloseTo(1.125, within(1e-14));
  }

  /** The sensor sees a value that no member can change, so the gain is 0. */
  @Test
  void neutralInflationLeavesTheBitsAlone() {
    Setting blind =
        STILL.with(GaussianObservationModel.linear(LinearMap.diagonal(0), Covariance.diagonal(1)));

    assertThat(values(blind.step(exact(3, 1), members(0.1, 1, 2), 5).belief()))
        .containsExactly(0.1, 1, 2);
  }

  @Test
  void nothingIsInflatedWhereNothingIsSeen() {
    var ensemble = members(0.1, 1, 2);
    for (int cycle = 0; cycle < 30; cycle++) {
      ensemble = STILL.step(exact(3, 1.1), ensemble, Setting.MISSING).belief();
    }

    assertThat(values(ensemble)).containsExactly(0.1, 1, 2);
  }

  @ParameterizedTest
  @EnumSource
  void inflationWidensTheAnalysisAboutItsMean(StochasticEnkf.Perturbations perturbations) {
    Moments plain = STILL.run(Filters.enkf(300, perturbations, 1), Setting.series(2)).analysis(1);
    Moments wide = STILL.run(Filters.enkf(300, perturbations, 1.5), Setting.series(2)).analysis(1);

    assertThat(wide.mean()[0]).isCloseTo(plain.mean()[0], within(1e-13));
    assertThat(wide.variance()[0]).isCloseTo(2.25 * plain.variance()[0], within(1e-13));
  }

  /** The analysis is the perturbed observations, whose sample variance has deviation √(2/N). */
  @Test
  void aVaguePriorDoesNotCancelTheVariance() {
    Setting vague = STILL.with(new Normal(new double[1], Covariance.diagonal(1e16)));

    assertThat(vague.run(exact(5000, 1), Setting.series(1)).analysis(1).variance()[0])
        .isCloseTo(1, within(5 * Math.sqrt(2.0 / 5000)));
  }

  @Test
  void anExactSensorOfACollapsedEnsembleIsReported() {
    Setting setting =
        STILL.with(GaussianObservationModel.linear(LinearMap.identity(1), Covariance.diagonal(0)));

    assertThatThrownBy(() -> setting.step(exact(3, 1), members(1, 1, 1), 2))
        .isInstanceOf(DivergenceException.class);
  }

  private static StochasticEnkf exact(int members, double inflation) {
    return Filters.enkf(members, StochasticEnkf.Perturbations.EXACT, inflation);
  }

  private static EnsembleKalmanFilter.Belief members(double... values) {
    return exact(values.length, 1)
        .restore(MemoryWorkspace.SERIAL.single(new double[][] {values}), 1);
  }

  private static double[] values(EnsembleKalmanFilter.Belief belief) {
    return Outcome.row(belief.ensemble().rows(), 0);
  }
}
