package org.spindrift.math.kernel;

/**
 * The product of small matrices, result = keep × base + factor × left' right, in blocks that stay
 * in registers. Each entry is summed in the order of the rows, by {@link Fma}, so its bits depend
 * neither on the blocks nor on the use of vector instructions. The launcher turns off the bounds
 * checks of those, so callers must make sure that the rows are long enough.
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

  /** Starts to compile quicker kernels, which is worth it before a second or more of products. */
  public static void prepareForMany() {
    VectorWarmUp.start();
  }

  /** A count of rows or columns, rounded up to whole blocks. */
  public static int padded(int count) {
    return (count + COLUMNS - 1) / COLUMNS * COLUMNS;
  }

  /**
   * Sets the first rows of target to chosen rows of source, each times its factor. All have one
   * {@link #padded} length.
   *
   * @param first where to start in {@code chosen} and {@code factors}
   */
  public static void gather(
      double[][] target, int count, double[][] source, int[] chosen, double[] factors, int first) {
    boolean isVector = VectorWarmUp.isReady();
    for (int column = 0; column < target[0].length; column += COLUMNS) {
      if (isVector) {
        VectorBlocks.gather(target, count, source, chosen, factors, first, column);
      } else {
        for (int k = 0; k < count; k++) {
          scale(target[k], factors[first + k], source[chosen[first + k]], column);
        }
      }
    }
  }

  private static void scale(double[] target, double factor, double[] source, int column) {
    for (int j = 0; j < COLUMNS; j++) {
      target[column + j] = factor * source[column + j];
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
    if (VectorWarmUp.isReady()) {
      VectorBlocks.fillBlock(this, row, column);
    } else {
      fillPlainBlock(row, column);
    }
  }

  void fillPlainBlock(int row, int column) {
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
      p0 = Fma.of(a[row], p, p0);
      q0 = Fma.of(a[row], q, q0);
      p1 = Fma.of(a[row + 1], p, p1);
      q1 = Fma.of(a[row + 1], q, q1);
      p2 = Fma.of(a[row + 2], p, p2);
      q2 = Fma.of(a[row + 2], q, q2);
      p3 = Fma.of(a[row + 3], p, p3);
      q3 = Fma.of(a[row + 3], q, q3);
    }
    store(row, first, p0, second, q0);
    store(row + 1, first, p1, second, q1);
    store(row + 2, first, p2, second, q2);
    store(row + 3, first, p3, second, q3);
  }

  private void store(int row, int first, double p, int second, double q) {
    result[row][first] = Fma.of(factor, p, keep * base[row][first]);
    result[row][second] = Fma.of(factor, q, keep * base[row][second]);
  }
}
