package org.spindrift.io.table;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Set;
import java.util.stream.Collectors;
import org.spindrift.settings.InputException;
import org.spindrift.settings.TextValues;

/** Detects a common missing-value code, such as -9999, that the user has not declared. */
final class MissingValueCodes {
  private static final double[] CODE_MAGNITUDES = {
    99, 99.9, 99.99, 99.999, 999, 999.9, 999.99, 999.999, 8888, 9999, 9999.9, 9999.99, 32767, 32768,
    99999, 99999.9, 999999, 9999999
  };

  /** NetCDF's fill value, 1e20, 1e30 and the largest float all lie beyond. */
  private static final double HUGE = 1e20;

  private MissingValueCodes() {}

  /** Throws if such a code lies far outside the range of the rest of its column. */
  static void check(Readings readings, TableRequest.Missing missing) {
    if (missing.isComplete()) {
      return;
    }
    double[] values = readings.values();
    int width = readings.width();
    double[] min = new double[width];
    double[] max = new double[width];
    Arrays.fill(min, Double.POSITIVE_INFINITY);
    Arrays.fill(max, Double.NEGATIVE_INFINITY);
    BitSet suspects = new BitSet();
    for (int at = 0; at < values.length; at++) {
      if (isCode(values[at])) {
        suspects.set(at);
      } else if (!Double.isNaN(values[at])) {
        int column = readings.column(at);
        min[column] = Math.min(min[column], values[at]);
        max[column] = Math.max(max[column], values[at]);
      }
    }
    Set<Double> real = missing.real().stream().map(TextValues::number).collect(Collectors.toSet());
    for (int at = suspects.nextSetBit(0); at >= 0; at = suspects.nextSetBit(at + 1)) {
      double value = values[at];
      int column = readings.column(at);
      if (isOutlier(value, min[column], max[column]) && !real.contains(value)) {
        String code =
            Math.abs(value) >= HUGE
                ? Double.toString(value)
                : BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
        String place = readings.origin().place().apply(at / readings.rowSize());
        throw new InputException(
            "%s: column %s: %s looks like a code for a missing value; list it in missing, as"
                + " missing = [%s], or in not-missing if it is real",
            place, TextValues.quoted(readings.origin().columns().get(column)), code, code);
      }
    }
  }

  private static boolean isCode(double value) {
    double magnitude = Math.abs(value);
    return magnitude >= CODE_MAGNITUDES[0]
        && (magnitude >= HUGE || Arrays.binarySearch(CODE_MAGNITUDES, magnitude) >= 0);
  }

  /** A pressure may be 999 and a humidity 99, so those codes must lie further out. */
  private static boolean isOutlier(double code, double min, double max) {
    double magnitude = Math.abs(code);
    double gap = Math.max(min - code, code - max);
    if (magnitude >= HUGE) {
      return min <= max && Math.max(-min, max) < magnitude / 1e6;
    }
    if (code > 0 && code < 9999) {
      return min < max && gap > Math.max(max - min, magnitude / 2);
    }
    return gap > magnitude / (magnitude < 999 ? 2 : 10);
  }
}
