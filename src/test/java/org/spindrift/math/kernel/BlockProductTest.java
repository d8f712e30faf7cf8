package org.spindrift.math.kernel;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.util.Random;
import java.util.stream.Stream;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BlockProductTest {
  private final Random random = new Random(1);
  private final double[][] left = matrix();
  private final double[][] right = matrix();
  private final double[][] base = matrix();

  private double[][] matrix() {
    return Stream.generate(() -> random.doubles(24, -1, 1).toArray())
        .limit(24)
        .toArray(double[][]::new);
  }

  private BlockProduct product() {
    return new BlockProduct(Rows.zeros(24, 24), 0.3, base, -1.7, left, right, 24);
  }

  @ParameterizedTest
  @CsvSource({"0, 24", "3, 4", "5, 12", "2, 10", "3, 24"})
  void fillsJustTheColumnsAskedFor(int from, int to) {
    SimpleMatrix expected =
        new SimpleMatrix(base)
            .scale(0.3)
            .plus(-1.7, new SimpleMatrix(left).transpose().mult(new SimpleMatrix(right)));
    BlockProduct product = product();
    product.fill(24, from, to);
    for (int i = 0; i < 24; i++) {
      for (int j = 0; j < 24; j++) {
        assertEquals(j >= from && j < to ? expected.get(i, j) : 0, product.result()[i][j], 1e-13);
      }
    }
  }

  @Test
  void vectorBlocksHaveThePlainBits() {
    assumeTrue(Fma.IS_NATIVE);
    BlockProduct plain = product();
    BlockProduct vector = product();
    plain.fillPlainBlock(4, 11);
    VectorBlocks.fillBlock(vector, 4, 11);
    assertArrayEquals(plain.result(), vector.result());
  }

  @Test
  void bothGathersScaleTheChosenRows() {
    int[] chosen = {9, 7, 0, 7};
    double[] factors = {9, 0.1, -2, 3};
    double[][] expected = new double[3][];
    for (int k = 0; k < 3; k++) {
      expected[k] = Vectors.affine(left[chosen[k + 1]], factors[k + 1], 0);
    }
    double[][] target = Rows.zeros(3, 24);
    BlockProduct.gather(target, 3, left, chosen, factors, 1);
    assertArrayEquals(expected, target);
    target = Rows.zeros(3, 24);
    for (int column = 0; column < 24; column += BlockProduct.COLUMNS) {
      VectorBlocks.gather(target, 3, left, chosen, factors, 1, column);
    }
    assertArrayEquals(expected, target);
  }
}
