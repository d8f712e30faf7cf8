package org.spindrift.math.kernel;

/** Gram matrices, in blocks of 2 × 4 inner products that reuse each number loaded. */
public final class Gram {
  private Gram() {}

  /** The products of the first {@code count} rows with all of them. */
  public static double[][] of(double[][] rows, int count) {
    double[][] gram = Rows.zeros(count, rows.length);
    for (int i = 0; i < count; i += 2) {
      int next = Math.min(i + 1, count - 1);
      for (int j = i; j < rows.length; j += 4) {
        fill(gram[i], gram[next], rows[i], rows[next], rows, j);
      }
    }
    for (int i = 0; i < count; i++) {
      for (int j = 0; j < i; j++) {
        gram[i][j] = gram[j][i];
      }
    }
    return gram;
  }

  /** Fills one block. At the edge of the matrix the last row is repeated. */
  private static void fill(
      double[] upper, double[] lower, double[] a, double[] b, double[][] rows, int j0) {
    int j1 = Math.min(j0 + 1, rows.length - 1);
    int j2 = Math.min(j0 + 2, rows.length - 1);
    int j3 = Math.min(j0 + 3, rows.length - 1);
    double[] r0 = rows[j0];
    double[] r1 = rows[j1];
    double[] r2 = rows[j2];
    double[] r3 = rows[j3];
    double a0 = 0;
    double a1 = 0;
    double a2 = 0;
    double a3 = 0;
    double b0 = 0;
    double b1 = 0;
    double b2 = 0;
    double b3 = 0;
    for (int k = 0; k < a.length; k++) {
      a0 += a[k] * r0[k];
      a1 += a[k] * r1[k];
      a2 += a[k] * r2[k];
      a3 += a[k] * r3[k];
      b0 += b[k] * r0[k];
      b1 += b[k] * r1[k];
      b2 += b[k] * r2[k];
      b3 += b[k] * r3[k];
    }
    upper[j0] = a0;
    upper[j1] = a1;
    upper[j2] = a2;
    upper[j3] = a3;
    lower[j0] = b0;
    lower[j1] = b1;
    lower[j2] = b2;
    lower[j3] = b3;
  }
}
