package org.spindrift.math.kernel;

/** Sorts every column of an array of rows at once, in loops that the JIT vectorises. */
public final class ColumnSort {
  private ColumnSort() {}

  /** Batcher's merge exchange, a fixed network of N log²N / 4 comparisons. */
  public static void sort(double[][] rows) {
    int top = Integer.highestOneBit(Math.max(1, rows.length - 1));
    for (int bit = top; bit > 0; bit >>= 1) {
      for (int span = 2 * top; span > bit; span >>= 1) {
        boolean isFirst = span == 2 * top;
        int distance = isFirst ? bit : span - bit;
        for (int i = 0; i + distance < rows.length; i++) {
          if (((i & bit) == 0) == isFirst) {
            compareAndSwap(rows[i], rows[i + distance]);
          }
        }
      }
    }
  }

  private static void compareAndSwap(double[] low, double[] high) {
    for (int j = 0; j < low.length; j++) {
      double a = low[j];
      double b = high[j];
      low[j] = Math.min(a, b);
      high[j] = Math.max(a, b);
    }
  }
}
