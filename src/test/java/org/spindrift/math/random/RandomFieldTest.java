package org.spindrift.math.random;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.spindrift.math.kernel.Vectors;

class RandomFieldTest {
  private static final int DRAWS = 20_000;

  /** Four standard errors of a mean of products of unit normal numbers. */
  private static final double SLACK = 4 * Math.sqrt(2.0 / DRAWS);

  private final RandomStream random = Draws.of(1, 0, 0).stream(Draws.Purpose.PRIOR, 0);

  @Test
  void noiseHasTheStatedCovarianceAcrossCellsLevelsAndFields() {
    SmoothNoise noise =
        new SmoothNoise(
            List.of(new RandomField(4, 5, 2, 4)),
            new double[] {1, 0.5},
            new double[] {1, 0.6},
            IntStream.range(0, 80).toArray());
    double[] products = new double[6];
    for (int draw = 0; draw < DRAWS; draw++) {
      double[] x = new double[80];
      noise.add(x, 1, random);
      products =
          Vectors.plus(
              products,
              1.0 / DRAWS,
              new double[] {
                x[0] * x[0], x[0] * x[16], x[0] * x[60], x[0] * x[1], x[1] * x[1], x[0] * x[2]
              });
    }
    assertThat(products)
        .containsExactly(
            new double[] {1, Math.exp(-0.5), Math.exp(-9.0 / 8), 0.36, 0.36, 0}, within(SLACK));
  }

  @Test
  void patchesCoverTheirShareInFewPieces() {
    BitSet covered =
        new RandomField(100, 100, 8, 8).patches(IntStream.range(0, 10_000).toArray(), 0.3, random);
    assertThat(covered.cardinality()).isEqualTo(3000);
    // Scattered cells would have 2,100 open neighbours.
    assertThat(covered.stream().filter(i -> !covered.get(i + 1)).count()).isLessThan(400);
  }
}
