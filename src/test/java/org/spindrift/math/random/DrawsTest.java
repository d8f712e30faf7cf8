package org.spindrift.math.random;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashSet;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.spindrift.math.Sampling;

class DrawsTest {
  @Test
  void everyPartOfTheKeyChangesTheStream() {
    Set<Double> firsts = new HashSet<>();
    for (int key = 0; key < 256; key++) {
      Draws draws = Draws.of(key % 4, key / 4 % 4, key / 16 % 4);
      for (Draws.Purpose purpose : Draws.Purpose.values()) {
        firsts.add(draws.stream(purpose, key / 64).normal());
      }
    }

    assertThat(firsts).hasSize(256 * Draws.Purpose.values().length);
  }

  @ParameterizedTest
  @CsvSource({"1, 0.3", "2, 0.5", "7, 0.9", "1000, 0.002", "1000000, 0.4"})
  void binomialDrawsHaveMeanNpAndVarianceNpq(int trials, double p) {
    RandomStream random = Sampling.stream(1);

    Sampling.assertMeans(
        10_000,
        k -> {
          double z = (random.binomial(trials, p) - trials * p) / Math.sqrt(trials * p * (1 - p));
          return new double[] {z, z * z};
        },
        new double[] {0, 1},
        0.03);
  }
}
