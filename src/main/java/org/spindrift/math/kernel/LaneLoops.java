package org.spindrift.math.kernel;

/**
 * The hot loops of the local analysis, in which each array index is a lane: one independent
 * problem. The C2 compiler vectorises a loop only if its body is small and every array has the same
 * index. Even brackets can decide it, so time any change. C2 never reorders floating-point sums, so
 * compiled and interpreted code give the same bits.
 */
public final class LaneLoops {
  /** Pairs of rows in a pass of {@link #addProducts}. Three are no faster; four stay scalar. */
  public static final int PRODUCTS = 2;

  /** The rows in a pass of {@link #addCombination}. */
  public static final int COMBINED = 4;

  /** A cache line and an array's header, in doubles. */
  private static final int LINE = 8;

  private static final int HEADER = 2;

  private LaneLoops() {}

  /**
   * Rows of zeros, of at least this length, that all start at the same offset in a cache line: with
   * its header each fills whole lines, and a thread allocates arrays end to end. When the JIT
   * aligns a loop to one row, loads from the others are then aligned too.
   */
  public static double[][] alignedRows(int count, int length) {
    return Rows.zeros(count, (length + HEADER + LINE - 1) / LINE * LINE - HEADER);
  }

  /** Sets sum to keep * sum plus the lane-wise products of two rows of a and b. */
  public static void addProducts(
      double[] sum, double keep, double[][] a, double[][] b, int first, int length) {
    double[] a0 = a[first];
    double[] a1 = a[first + 1];
    double[] b0 = b[first];
    double[] b1 = b[first + 1];
    for (int i = 0; i < length; i++) {
      sum[i] = keep * sum[i] + (a0[i] * b0[i] + a1[i] * b1[i]);
    }
  }

  /** Adds a combination of four long rows. See {@link #addRow} for why {@link Rows} has its own. */
  public static void addCombination(double[] sum, double[] factors, double[][] rows) {
    double f0 = factors[0];
    double f1 = factors[1];
    double f2 = factors[2];
    double f3 = factors[3];
    double[] r0 = rows[0];
    double[] r1 = rows[1];
    double[] r2 = rows[2];
    double[] r3 = rows[3];
    for (int i = 0; i < sum.length; i++) {
      sum[i] += f0 * r0[i] + f1 * r1[i] + f2 * r2[i] + f3 * r3[i];
    }
  }

  public static void addScaled(double[] sum, double factor, double[] row, int length) {
    for (int i = 0; i < length; i++) {
      sum[i] += factor * row[i];
    }
  }

  /**
   * As {@link #addScaled}, across the members. C2 unrolls a loop for the lengths that it has seen,
   * so short rows and long lanes each get their own.
   */
  public static void addRow(double[] sum, double factor, double[] row) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] += factor * row[i];
    }
  }

  /** The inner product of a short stretch of two rows. */
  public static double dot(double[] a, double[] b, int from, int to) {
    double sum = 0;
    for (int i = from; i < to; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }

  public static void addSquares(double[] sum, double factor, double[] row, int length) {
    for (int i = 0; i < length; i++) {
      sum[i] += factor * row[i] * row[i];
    }
  }

  /** Sets row to factor * row + offset. */
  public static void rescale(double[] row, double factor, double offset, int length) {
    for (int i = 0; i < length; i++) {
      row[i] = factor * row[i] + offset;
    }
  }
}
