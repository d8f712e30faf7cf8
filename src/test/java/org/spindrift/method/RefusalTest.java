package org.spindrift.method;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.linalg.LinearMap;
import org.spindrift.method.bound.CramerRaoBound;
import org.spindrift.method.ensemble.StochasticEnkf;
import org.spindrift.method.kalman.ExtendedKalmanFilter;
import org.spindrift.method.kalman.KalmanFilter;
import org.spindrift.method.particle.Ancestry;
import org.spindrift.method.particle.ParticleFilter;
import org.spindrift.method.particle.Resampling;
import org.spindrift.method.particle.StandardProposal;
import org.spindrift.model.builtin.Growth;
import org.spindrift.observation.GaussianObservationModel;
import org.spindrift.observation.ObservationOperator;
import org.spindrift.observation.VolatilityObservationModel;

class RefusalTest {
  private static final Covariance ONE = Covariance.diagonal(1);
  private static final Covariance ZERO = Covariance.diagonal(0);
  private static final Setting GROWTH = Setting.BASE.with(Setting.discrete(new Growth(), ONE));
  private static final Setting SQUARED =
      Setting.BASE.with(
          new GaussianObservationModel(
              LinearMap.identity(1), new ObservationOperator.Square(1), ONE));
  private static final Setting VOLATILITY =
      Setting.BASE.with(new VolatilityObservationModel(LinearMap.identity(1), 1, ONE));
  private static final Setting EXACT = Setting.walk(ONE, ONE, ZERO);

  @Test
  void onlyTheExtendedKalmanFilterTakesNonlinearProblems() {
    assertThat(new KalmanFilter(1).refusal(Setting.BASE.problem())).isEmpty();
    for (Setting setting : List.of(GROWTH, SQUARED)) {
      assertRefuses(new KalmanFilter(1), setting, "type = ekf");
      assertThat(new ExtendedKalmanFilter(1).refusal(setting.problem())).isEmpty();
    }
  }

  @Test
  void gainsNeedAdditiveNormalNoise() {
    assertRefuses(new ExtendedKalmanFilter(1), VOLATILITY, "type = particle");
    assertRefuses(
        Filters.enkf(9, StochasticEnkf.Perturbations.EXACT, 1), VOLATILITY, "type = particle");
  }

  @Test
  void theEnkfNeedsMoreMembersThanValuesWhereItsNoiseMayBeSingular() {
    Covariance unit = Covariance.isotropic(2, 1);
    Setting pair = Setting.walk(unit, unit, unit);
    StochasticEnkf exact = Filters.enkf(2, StochasticEnkf.Perturbations.EXACT, 1);

    assertThat(exact.refusal(pair.problem())).isEmpty();
    assertRefuses(exact, Setting.walk(unit, unit, Covariance.diagonal(1, 0)), "more members");
    assertRefuses(Filters.enkf(2, StochasticEnkf.Perturbations.SAMPLE, 1), pair, "more members");
  }

  @ParameterizedTest
  @EnumSource(names = {"OPTIMAL", "FULLY_ADAPTED"})
  void guidedProposalsNeedALinearSensorAndSomeNoise(StandardProposal proposal) {
    Filter<?> filter = new ParticleFilter(9, proposal, 1, Resampling.SYSTEMATIC, 0, Ancestry.NONE);

    assertRefuses(filter, SQUARED, "linear sensors");
    assertRefuses(filter, VOLATILITY, "linear sensors");
    assertRefuses(filter, EXACT.withNoise(0), "neither the sensor nor the model");
    assertThat(filter.refusal(EXACT.problem())).isEmpty();
  }

  @ParameterizedTest
  @EnumSource(names = {"PRIOR", "AUXILIARY"})
  void blindProposalsNeedSensorNoise(StandardProposal proposal) {
    Filter<?> filter = new ParticleFilter(9, proposal, 1, Resampling.SYSTEMATIC, 0, Ancestry.NONE);

    assertRefuses(filter, EXACT, "proposal = optimal");
    assertThat(filter.refusal(VOLATILITY.problem())).isEmpty();
  }

  @Test
  void theBoundNeedsNoiseOnlyWhereTheProblemIsNonlinear() {
    Setting still = GROWTH.with(Setting.discrete(new Growth(), ZERO));
    Setting exact = SQUARED.with(SQUARED.observationModel().with(LinearMap.identity(1), ZERO));

    assertThat(CramerRaoBound.refusal(EXACT.withNoise(0).problem())).isEmpty();
    assertThat(CramerRaoBound.refusal(still.problem()).orElseThrow()).contains("model.noise");
    assertThat(CramerRaoBound.refusal(exact.problem()).orElseThrow()).contains("sensor variance");
  }

  private static void assertRefuses(Filter<?> filter, Setting setting, String words) {
    assertThat(filter.refusal(setting.problem()).orElseThrow()).contains(words);
  }
}
