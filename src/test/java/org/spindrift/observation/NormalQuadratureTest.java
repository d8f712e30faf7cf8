package org.spindrift.observation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.linalg.LinearMap;
import org.spindrift.math.statistics.Moments;

class NormalQuadratureTest {

  /** The square of a sum of n components, each N(m, 1), with the correlation ½ between any two. */
  @ParameterizedTest
  @CsvSource({"1, 1e-12", "2, 1e-12", "3, 1e-12", "5, 1e-12", "7, 1e-12", "8, 0.05", "30, 0.05"})
  void theSquareOfANormalSumHasItsKnownMoments(int n, double varianceAccuracy) {
    double[][] covariance = Rows.filled(Vectors.filled(n, 0.5), n);
    IntStream.range(0, n).forEach(i -> covariance[i][i] = 1);
    ObservationModel model =
        new GaussianObservationModel(
            LinearMap.of(new double[][] {Vectors.filled(n, 1)}),
            new ObservationOperator.Square(1),
            Covariance.diagonal(3));
    double mean = 0.7 * n;
    double variance = n + 0.5 * n * (n - 1);

    Moments predicted =
        NormalQuadrature.predict(
            model, Vectors.filled(n, 0.7), Covariance.checked(covariance).root().dense());

    assertThat(predicted.mean()[0]).isCloseTo(mean * mean + variance, withinPercentage(1e-10));
    assertThat(predicted.variance()[0])
        .isCloseTo(
            4 * mean * mean * variance + 2 * variance * variance + 3,
            withinPercentage(100 * varianceAccuracy));
  }
}
