package org.spindrift.io.table;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** What the cells of one column of a sheet show together, which no single cell does. */
final class SheetColumn {
  /** Filling a column of times downwards in Excel adds an error of some ms in 100 rows. */
  private static final double DRIFT = 0.2 * DateParser.SECOND;

  /** The first row with a formula whose saved value is empty or 0, and otherwise 0. */
  int firstBlankFormula;

  boolean hasComputedFormula;
  int errorCells;

  // The cells that are shown as dates or times.
  private final IntStream.Builder rows = IntStream.builder();
  private final DoubleStream.Builder serials = DoubleStream.builder();

  void addSerial(int row, double serial) {
    rows.add(row);
    serials.add(serial);
  }

  /** Gives, once, the step in microseconds that the times from this row on stand for. */
  long step(int firstRow) {
    double[] days =
        serials.build().skip(rows.build().filter(row -> row < firstRow).count()).toArray();
    long[] times = Arrays.stream(days).mapToLong(day -> 1000 * SheetText.millis(day)).toArray();
    int decimals = 0;
    boolean hasFineSteps = false;
    for (int i = 0; i < days.length; i++) {
      decimals = RoundedSerials.decimals(days[i], decimals);
      hasFineSteps |=
          i > 0
              && times[i] != times[i - 1]
              && Math.abs(times[i] - times[i - 1]) < DateParser.SECOND / 2;
    }
    double lastDigit = DateParser.DAY * Math.pow(10, -decimals);
    return days.length == 0
        ? 1
        : RoundedSerials.step(times, Math.max(lastDigit, hasFineSteps ? 0 : 2 * DRIFT));
  }
}
