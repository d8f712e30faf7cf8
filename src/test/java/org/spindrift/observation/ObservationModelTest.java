package org.spindrift.observation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.spindrift.math.Dense;
import org.spindrift.math.Sampling;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.linalg.LinearMap;
import org.spindrift.math.random.RandomStream;
import org.spindrift.method.Setting;

class ObservationModelTest {
  private static final LinearMap VIEW = LinearMap.of(new double[][] {{1, 0}, {0.5, -1}});
  private static final Covariance NOISE = Covariance.checked(new double[][] {{2, 1}, {1, 3}});
  private static final double[] STATE = {0.7, -0.4};

  static List<ObservationModel> all() {
    return List.of(
        GaussianObservationModel.linear(VIEW, NOISE),
        new GaussianObservationModel(VIEW, new ObservationOperator.Square(0.8), NOISE),
        new VolatilityObservationModel(VIEW, 0.6, Covariance.diagonal(1, 2)));
  }

  @Property(seed = "1", tries = 50)
  void presentValuesHaveTheirMarginalNormalDensity(@ForAll long seed) {
    Random random = new Random(seed);
    SimpleMatrix view = Dense.matrix(4, 2, random);
    SimpleMatrix noise = Dense.covariance(4, Dense.Shape.FULL, random);
    ObservationModel sensor =
        GaussianObservationModel.linear(
            LinearMap.of(view.toArray2()), Covariance.checked(noise.toArray2()));
    int[] present = {1, 3};
    SimpleMatrix residual =
        new SimpleMatrix(new double[] {1, -2})
            .minus(Dense.rows(view, present).mult(new SimpleMatrix(STATE)));

    Observations seen = Setting.present(sensor, new double[] {Double.NaN, 1, Double.NaN, -2});

    assertThat(logDensity(seen.model(), seen.values(), STATE))
        .isCloseTo(Dense.logDensity(residual, Dense.part(noise, present)), withinPercentage(1e-10));
  }

  @Test
  void aReturnIsNormalWithVarianceBetaSquaredExpX() {
    ObservationModel sensor =
        new VolatilityObservationModel(LinearMap.identity(1), 0.6, Covariance.diagonal(1));
    double variance = 0.36 * Math.exp(0.7);

    assertThat(logDensity(sensor, new double[] {2}, new double[] {0.7}))
        .isCloseTo(-0.5 * Math.log(2 * Math.PI * variance) - 2 / variance, within(1e-13));
  }

  @Test
  void aReturnOfZeroHasADensityUnderAnyVolatility() {
    ObservationModel sensor =
        new VolatilityObservationModel(LinearMap.identity(1), 1, Covariance.diagonal(1));

    assertThat(logDensity(sensor, new double[] {0}, new double[] {-800}))
        .isCloseTo(400 - 0.5 * Math.log(2 * Math.PI), within(1e-12));
  }

  /** Ties the draws, the density and the information together by Fisher's two identities. */
  @ParameterizedTest
  @MethodSource("all")
  void theScoreHasMeanZeroAndTheStatedInformation(ObservationModel sensor) {
    SimpleMatrix information =
        Dense.gram(new SimpleMatrix(sensor.informationRoot(STATE)).transpose());
    RandomStream random = Sampling.stream(1);

    Sampling.assertMeans(
        20_000,
        k -> {
          double[] values = sensor.draw(STATE, random);
          double a = slope(sensor, values, 1, 0);
          double b = slope(sensor, values, 0, 1);
          return new double[] {a, b, a * a, a * b, b * b};
        },
        new double[] {0, 0, information.get(0, 0), information.get(0, 1), information.get(1, 1)},
        0.03);
  }

  private static double slope(ObservationModel sensor, double[] values, double... direction) {
    return (logDensity(sensor, values, Vectors.plus(STATE, 1e-5, direction))
            - logDensity(sensor, values, Vectors.plus(STATE, -1e-5, direction)))
        / 2e-5;
  }

  private static double logDensity(ObservationModel sensor, double[] values, double[] state) {
    double[] logs = {0};
    sensor.addLogDensity(values, Rows.transpose(new double[][] {state}), logs);
    return logs[0];
  }
}
