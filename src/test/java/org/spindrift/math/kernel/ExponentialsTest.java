package org.spindrift.math.kernel;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.junit.jupiter.api.Test;

class ExponentialsTest {
  private static double[] of(double... values) {
    double[] results = new double[values.length];
    Exponentials.of(results, 1, values, 0);
    return results;
  }

  @Test
  void everyResultIsWithinTwoUnitsInTheLastPlaceOfStrictMaths() {
    Random random = new Random(1);
    double worst = 0;
    for (double reach : new double[] {1e-9, 1, 30, 299}) {
      double[] values = random.doubles(200_001, -reach, 2.37 * reach).toArray();
      double[] results = of(values);
      for (int i = 0; i < values.length; i++) {
        double exact = StrictMath.exp(values[i]);
        worst = Math.max(worst, Math.abs(results[i] - exact) / Math.ulp(exact));
      }
    }
    assertThat(worst).isLessThanOrEqualTo(2);
  }

  @Test
  void theEndsOfTheRangeGiveZeroAndInfinityAndNanStaysNan() {
    double infinity = Double.POSITIVE_INFINITY;
    assertThat(of(0, -301, -1e300, -infinity, 709.8, 1e300, infinity))
        .containsExactly(1, 0, 0, 0, infinity, infinity, infinity);
    assertThat(of(709.7)[0]).isFinite();
    assertThat(of(Double.NaN)[0]).isNaN();
    assertThat(of(-299.5, -299.9, -300.1)).isSortedAccordingTo((a, b) -> Double.compare(b, a));
  }

  @Test
  void aLongerTargetKeepsItsOtherEntries() {
    double[] target = {5, 5, 5};
    Exponentials.of(target, -2, new double[] {1.5, 1.5}, 3);
    assertThat(target).containsExactly(1, 1, 5);
  }
}
