package org.spindrift.geometry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

class GaspariCohnTest {
  @Test
  void weightsAreTheExactFractionsOfThePublishedPolynomials() {
    double[] expected = {1, 263. / 384, 5. / 24, 19. / 1152, 0, 0};
    for (int distance = 0; distance < expected.length; distance++) {
      assertThat(GaspariCohn.weight(distance, 2)).isCloseTo(expected[distance], within(1e-15));
    }
  }

  @Test
  void weightStaysPositiveAndFallingRightUpToTwiceTheHalfWidth() {
    double previous = 1;
    for (int halvings = 0; halvings <= 52; halvings++) {
      double weight = GaspariCohn.weight(2 - Math.scalb(1.0, -halvings), 1);
      assertThat(weight).isPositive().isLessThan(previous);
      previous = weight;
    }
    assertThat(GaspariCohn.weight(2, 1)).isZero();
  }

  @Test
  void infiniteHalfWidthDoesNotTaper() {
    assertThat(GaspariCohn.weight(1e300, Double.POSITIVE_INFINITY)).isEqualTo(1);
  }
}
