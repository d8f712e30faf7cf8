package org.spindrift.method.ensemble.local;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ChebyshevSeriesTest {
  @ParameterizedTest
  @ValueSource(doubles = {0, 1e-9, 1e-4, 0.3, 5, 200, BatchSolver.MAX_EIGENVALUE})
  void seriesMatchTheirFunctionsOverTheWholeInterval(double bound) {
    ChebyshevSeries series = ChebyshevSeries.covering(bound);
    for (int step = 0; step <= 200; step++) {
      double angle = Math.PI * step / 200;
      double eigenvalue = series.bound() * Math.pow(Math.sin(angle / 2), 2);
      double root = Math.sqrt(1 + eigenvalue);
      assertThat(sum(series.inverse(), angle) * (1 + eigenvalue)).isCloseTo(1, within(2e-10));
      assertThat(sum(series.inverseRoot(), angle) * root).isCloseTo(1, within(2e-10));
      assertThat((1 + eigenvalue * sum(series.inverseRootSlope(), angle)) * root)
          .isCloseTo(1, within(1e-8));
    }
  }

  private static double sum(double[] terms, double angle) {
    double sum = 0;
    for (int k = terms.length - 1; k >= 0; k--) {
      sum += terms[k] * Math.cos(k * angle);
    }
    return sum;
  }
}
