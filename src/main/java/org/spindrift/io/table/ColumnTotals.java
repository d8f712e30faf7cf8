package org.spindrift.io.table;

import java.math.BigDecimal;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.spindrift.settings.TextValues;

/** Recognises a row of totals that has no label, by adding up the rows of its file. */
final class ColumnTotals {
  /** With fewer rows, as in 1, 2, 3, a sum is likely by chance. */
  private static final int LEAST_ROWS = 3;

  private static final double ROUNDING = 1e-12;

  private final RowBuffer buffer;
  private final int start;
  private final int width;
  private final Map<Integer, DoubleSummaryStatistics> sums = new HashMap<>();
  private int summedUntil;

  /** For the rows that the buffer is about to be given. */
  ColumnTotals(RowBuffer buffer, int width) {
    this.buffer = buffer;
    this.width = width;
    start = buffer.rows;
  }

  /** Whether a cell is the sum or the mean of a column so far, as far as its digits show. */
  boolean isSumOrMean(int column, String cell) {
    String text = cell.replace(',', '.');
    if (!text.matches("[+-]?[0-9]{1,20}(\\.[0-9]{1,20})?")) {
      return false;
    }
    BigDecimal number = new BigDecimal(text);
    double value = number.doubleValue();
    double tolerance = number.ulp().doubleValue() / 2 + ROUNDING * Math.abs(value);
    DoubleSummaryStatistics above = values(column, buffer.rows);
    // An ordinary value often equals the mean in its first digits.
    return above.getCount() > 1
        && (Math.abs(above.getSum() - value) <= tolerance
            || (number.precision() > 3 && Math.abs(above.getAverage() - value) <= tolerance));
  }

  /** Whether each value of the last row is the sum of those above it. */
  boolean endsInSums() {
    int last = buffer.rows - 1;
    if (last - start < LEAST_ROWS) {
      return false;
    }
    int[] given = IntStream.range(0, width).filter(i -> !Double.isNaN(value(last, i))).toArray();
    return given.length > 0
        && IntStream.of(given).allMatch(i -> isSum(values(i, last), value(last, i)));
  }

  /** The same for times that are numbers, as when a spreadsheet adds up every column. */
  boolean endsInSumOfTimes() {
    IntToDoubleFunction time = row -> TextValues.numberOf(buffer.times[row]);
    int last = buffer.rows - 1;
    // The first two tests spare nearly every table the pass over its rows.
    return last - start >= LEAST_ROWS
        && time.applyAsDouble(last) >= time.applyAsDouble(last - 1) + time.applyAsDouble(last - 2)
        && isSum(statistics(time, last), time.applyAsDouble(last));
  }

  private static boolean isSum(DoubleSummaryStatistics above, double value) {
    return above.getCount() >= LEAST_ROWS
        && Math.abs(above.getSum() - value) <= ROUNDING * Math.abs(value)
        && value != above.getMax()
        && value != 0;
  }

  private double value(int row, int column) {
    return buffer.values[row * width + column];
  }

  private DoubleSummaryStatistics values(int column, int until) {
    if (until != summedUntil) {
      sums.clear();
      summedUntil = until;
    }
    return sums.computeIfAbsent(column, any -> statistics(row -> value(row, column), until));
  }

  private DoubleSummaryStatistics statistics(IntToDoubleFunction column, int until) {
    DoubleSummaryStatistics all = new DoubleSummaryStatistics();
    for (int row = start; row < until; row++) {
      double value = column.applyAsDouble(row);
      if (!Double.isNaN(value)) {
        all.accept(value);
      }
    }
    return all;
  }
}
