package org.spindrift.io.table;

import java.math.BigDecimal;

/** What the cells of one column of a sheet show together, which no single cell does. */
final class SheetColumn {
  private static final long[] ROUNDING_STEPS = {
    3600 * DateParser.SECOND, 60 * DateParser.SECOND, DateParser.SECOND
  };

  /** Filling a column of times downwards in Excel adds an error of about 5 ms in 100 rows. */
  private static final double DRIFT = 0.2 * DateParser.SECOND;

  /** With fewer decimals a serial is taken as exact: 0.1 is 02:24, and not a rounded 02:00. */
  private static final int ROUNDED_DECIMALS = 4;

  /** The first row with a formula whose saved value is empty or 0, and otherwise 0. */
  int firstBlankFormula;

  boolean hasComputedFormula;
  int errorCells;

  private int decimals;
  private double lastSerial = Double.NaN;
  private boolean hasFineSteps;

  void addSerial(BigDecimal serial) {
    decimals = Math.max(decimals, serial.stripTrailingZeros().scale());
    double seconds = 86_400 * Math.abs(serial.doubleValue() - lastSerial);
    // Steps such as 0.1 s or 1.5 s show that the fractions of a second were measured.
    hasFineSteps |= seconds < 10 && Math.abs(seconds - Math.rint(seconds)) > 0.02;
    hasFineSteps |= seconds > 5e-4 && seconds < 0.5;
    lastSerial = serial.doubleValue();
  }

  /** The roundest time that the column's serials cannot tell from this one. */
  long rounded(long micros) {
    double lastDigit = decimals < ROUNDED_DECIMALS ? 0 : DateParser.DAY * Math.pow(10, -decimals);
    double tolerance = Math.max(lastDigit / 2 + 500, hasFineSteps ? 0 : DRIFT);
    for (long step : ROUNDING_STEPS) {
      long rounded = Math.floorDiv(micros + step / 2, step) * step;
      if ((double) Math.abs(rounded - micros) <= tolerance) {
        return rounded;
      }
    }
    return micros;
  }
}
