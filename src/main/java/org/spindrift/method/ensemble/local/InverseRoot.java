package org.spindrift.method.ensemble.local;

import org.spindrift.math.kernel.BlockProduct;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;

/**
 * The inverse square root of a symmetric matrix A, by the Newton-Schulz iteration. Each step
 * multiplies Z by R = a + bM, and M = ZAZ by R on both sides, until M is the identity. The
 * coefficients send both ends of M's spectrum to one value, which about halves the steps.
 */
final class InverseRoot {
  /** The largest relative error of the root's eigenvalues. */
  private static final double TOLERANCE = 1e-10;

  private final int order;
  private final double[][] half;
  private double[][] root;
  private double[][] spare;
  private final double[][] reduced;

  InverseRoot(int order) {
    this.order = order;
    int size = BlockProduct.padded(order);
    half = Rows.zeros(size, size);
    root = Rows.zeros(size, size);
    spare = Rows.zeros(size, size);
    reduced = Rows.zeros(size, size);
  }

  /** The root of I + gram, valid until the next call, given a bound on gram's eigenvalues. */
  double[][] of(double[][] gram, double bound) {
    double low = 1;
    double high = 1 + bound;
    for (boolean isFirst = true; ; isFirst = false) {
      // R = gain × (pivot - M) takes the square roots of M's eigenvalues to 1 ± error.
      double pivot = low + Math.sqrt(low * high) + high;
      double least = Math.sqrt(low) * (pivot - low);
      double most = Math.sqrt(pivot / 3) * (2 * pivot / 3);
      double gain = 2 / (least + most);
      double error = (most - least) / (most + least);
      if (isFirst) {
        start(gram, gain * pivot, -gain);
      } else {
        double[][] next = multiply(spare, root, gain * pivot, -gain);
        spare = root;
        root = next;
      }
      if (error <= TOLERANCE) {
        return root;
      }
      multiply(half, reduced, gain * pivot, -gain);
      multiply(spare, half, gain * pivot, -gain);
      for (int i = 0; i < reduced.length; i++) {
        double[] row = reduced[i];
        reduced[i] = spare[i];
        spare[i] = row;
      }
      low = (1 - error) * (1 - error);
      high = (1 + error) * (1 + error);
    }
  }

  private void start(double[][] gram, double a, double b) {
    for (int i = 0; i < order; i++) {
      System.arraycopy(gram[i], 0, reduced[i], 0, order);
      reduced[i][i] += 1;
      Vectors.affine(root[i], reduced[i], b, 0);
      root[i][i] += a;
    }
  }

  /** Sets result to matrix × (a + bM). */
  private double[][] multiply(double[][] result, double[][] matrix, double a, double b) {
    new BlockProduct(result, a, matrix, b, matrix, reduced, order).fillSymmetric(order);
    return result;
  }
}
