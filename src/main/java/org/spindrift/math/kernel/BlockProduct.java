package org.spindrift.math.kernel;

/**
 * The product of small matrices, result = keep × base + factor × left' right, in blocks that stay
 * in registers. Each entry is summed in the order of the rows, with no fused multiply-add, so its
 * bits depend neither on the blocks nor on the processor.
 *
 * @param depth how many rows of left and right to use
 */
public record BlockProduct(
    double[][] result,
    double keep,
    double[][] base,
    double factor,
    double[][] left,
    double[][] right,
    int depth) {
  static final int ROWS = 4;
  static final int COLUMNS = 8;

  /** A count of rows or columns, rounded up to whole blocks. */
  public static int padded(int count) {
    return (count + COLUMNS - 1) / COLUMNS * COLUMNS;
  }

  /** Sets target to factor × source. Both have the same {@link #padded} length. */
  public static void scale(double[] target, double factor, double[] source) {
    for (int i = 0; i < target.length; i++) {
      target[i] = factor * source[i];
    }
  }

  /**
   * Fills a range of columns in the first rows, and in any more that complete a block. The result
   * may be the base only if the range is of whole blocks.
   */
  public void fill(int rows, int from, int to) {
    for (int row = 0; row < rows; row += ROWS) {
      if (to - from < COLUMNS) {
        for (int column = from; column < to; column += 2) {
          fillPair(row, column, Math.min(column + 1, to - 1));
        }
      } else {
        for (int column = from; column < to; column += COLUMNS) {
          fillBlock(row, Math.min(column, to - COLUMNS));
        }
      }
    }
  }

  /** Fills the blocks that reach the diagonal or lie below it. The result may be the base. */
  public void fillLower(int rows, int columns) {
    for (int row = 0; row < rows; row += ROWS) {
      for (int column = 0; column <= row && column < columns; column += COLUMNS) {
        fillBlock(row, column);
      }
    }
  }

  /** Fills a result that is known to be symmetric. */
  public void fillSymmetric(int order) {
    fillLower(order, order);
    mirror(result, order);
  }

  /** Completes a symmetric matrix after {@link #fillLower}. */
  public static void mirror(double[][] matrix, int order) {
    for (int i = 0; i < order; i++) {
      double[] row = matrix[i];
      for (int j = padded(i + 1); j < order; j++) {
        row[j] = matrix[j][i];
      }
    }
  }

  private void fillBlock(int row, int column) {
    for (int j = column; j < column + COLUMNS; j += 2) {
      fillPair(row, j, j + 1);
    }
  }

  /** Fills two columns of a block, which may be the same. */
  private void fillPair(int row, int first, int second) {
    double p0 = 0;
    double p1 = 0;
    double p2 = 0;
    double p3 = 0;
    double q0 = 0;
    double q1 = 0;
    double q2 = 0;
    double q3 = 0;
    for (int k = 0; k < depth; k++) {
      double[] a = left[k];
      double p = right[k][first];
      double q = right[k][second];
      p0 += a[row] * p;
      q0 += a[row] * q;
      p1 += a[row + 1] * p;
      q1 += a[row + 1] * q;
      p2 += a[row + 2] * p;
      q2 += a[row + 2] * q;
      p3 += a[row + 3] * p;
      q3 += a[row + 3] * q;
    }
    store(row, first, p0, second, q0);
    store(row + 1, first, p1, second, q1);
    store(row + 2, first, p2, second, q2);
    store(row + 3, first, p3, second, q3);
  }

  private void store(int row, int first, double p, int second, double q) {
    result[row][first] = keep * base[row][first] + factor * p;
    result[row][second] = keep * base[row][second] + factor * q;
  }
}
