package org.spindrift.method.ensemble.local;

import org.spindrift.math.kernel.BlockProduct;
import org.spindrift.math.kernel.LaneLoops;
import org.spindrift.math.kernel.Rows;

/**
 * The inverse of a positive definite matrix LL', in the padded rows that {@link BlockProduct}
 * takes.
 */
final class CholeskyInverse {
  private final int order;
  private final double[][] factor;
  private final double[][] inverseFactor;
  private final double[][] inverse;
  private final double[] column;

  CholeskyInverse(int order) {
    this.order = order;
    int size = BlockProduct.padded(order);
    factor = Rows.zeros(size, size);
    inverseFactor = Rows.zeros(size, size);
    inverse = Rows.zeros(size, size);
    column = new double[order];
  }

  /** The inverse of I + gram, valid until the next call. */
  double[][] of(double[][] gram) {
    for (int j = 0; j < order; j++) {
      factorColumn(gram, j);
    }
    for (int j = 0; j < order; j++) {
      invertColumn(j);
    }
    new BlockProduct(inverse, 0, inverseFactor, 1, inverseFactor, inverseFactor, order)
        .fillSymmetric(order);
    return inverse;
  }

  /** The diagonal holds the reciprocals of L's. */
  private void factorColumn(double[][] gram, int j) {
    double[] pivotRow = factor[j];
    pivotRow[j] = 1 / Math.sqrt(1 + gram[j][j] - LaneLoops.dot(pivotRow, pivotRow, 0, j));
    for (int i = j + 1; i < order; i++) {
      factor[i][j] = (gram[i][j] - LaneLoops.dot(factor[i], pivotRow, 0, j)) * pivotRow[j];
    }
  }

  private void invertColumn(int j) {
    for (int i = j; i < order; i++) {
      column[i] = ((i == j ? 1 : 0) - LaneLoops.dot(factor[i], column, j, i)) * factor[i][i];
      inverseFactor[i][j] = column[i];
    }
  }
}
