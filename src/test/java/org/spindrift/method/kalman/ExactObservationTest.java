package org.spindrift.method.kalman;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.spindrift.math.Dense.assertClose;

import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.spindrift.math.Dense;
import org.spindrift.math.DivergenceException;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.linalg.LinearMap;
import org.spindrift.math.statistics.Moments;
import org.spindrift.math.statistics.Normal;
import org.spindrift.method.Outcome;
import org.spindrift.method.Setting;
import org.spindrift.model.Affine;
import org.spindrift.observation.GaussianObservationModel;

/** Sensors with variance 0, on a state that does not move. */
class ExactObservationTest {
  private static final KalmanFilter KALMAN = new KalmanFilter(1);

  private static Setting setting(long seed, boolean picksAComponent) {
    Random random = new Random(seed);
    LinearMap view =
        picksAComponent
            ? LinearMap.picking(new int[] {random.nextInt(3)}, 3)
            : LinearMap.of(Dense.matrix(1, 3, random).toArray2());
    return new Setting(
        new Normal(
            Dense.vector(3, random),
            Covariance.checked(Dense.covariance(3, Dense.Shape.FULL, random).toArray2())),
        Setting.discrete(Affine.identity(3), Covariance.isotropic(3, 0)),
        GaussianObservationModel.linear(view, Covariance.diagonal(0)));
  }

  @Property(seed = "1", tries = 300)
  void seeingAnExactValueAgainTeachesNothing(
      @ForAll long seed,
      @ForAll boolean picksAComponent,
      @ForAll @IntRange(min = 0, max = 2) int value) {
    Outcome<Normal> outcome =
        setting(seed, picksAComponent).run(KALMAN, Setting.series(value, value, value));

    assertClose(outcome.analysis(3).mean(), new SimpleMatrix(outcome.analysis(1).mean()), 1e-12);
    assertClose(
        outcome.analysis(3).variance(), new SimpleMatrix(outcome.analysis(1).variance()), 1e-12);
    assertThat(outcome.logLikelihood()).isEqualTo(outcome.cycles().get(0).logLikelihood());
  }

  @Property(seed = "1", tries = 100)
  void contradictingAnExactValueIsReported(@ForAll long seed, @ForAll boolean picksAComponent) {
    assertThatThrownBy(() -> setting(seed, picksAComponent).run(KALMAN, Setting.series(1, 1.001)))
        .isInstanceOf(DivergenceException.class)
        .hasMessageContaining("contradicts");
  }

  @Test
  void anExactSensorDoesNotClearAVagueComponentBesideIt() {
    Setting setting =
        Setting.walk(
            Covariance.isotropic(2, 1e40), Covariance.isotropic(2, 0), Covariance.diagonal(0, 1));

    Moments analysis = setting.run(KALMAN, new double[] {1, 2}).analysis(1);

    assertThat(analysis.variance()).containsExactly(new double[] {0, 1}, within(1e-14));
  }

  @Test
  void twoExactSensorsOfOneComponentCountOnce() {
    Setting setting =
        Setting.BASE.with(
            GaussianObservationModel.linear(
                LinearMap.picking(new int[] {0, 0}, 1), Covariance.isotropic(2, 0)));

    Outcome<Normal> outcome = setting.run(KALMAN, new double[] {2, 2});

    assertThat(outcome.analysis(1).mean()).containsExactly(2);
    assertThat(outcome.logLikelihood()).isCloseTo(-2 - 0.5 * Math.log(2 * Math.PI), within(1e-14));
  }
}
