package org.spindrift.io.table;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Set;
import java.util.stream.Collectors;
import org.spindrift.settings.InputException;
import org.spindrift.settings.TextValues;

/** Finds a usual code for a missing value that the user has not declared. */
final class MissingValueCodes {
  private static final double[] SIZES = {
    99, 99.9, 99.99, 99.999, 999, 999.9, 999.99, 999.999, 8888, 9999, 9999.9, 9999.99, 32767, 32768,
    99999, 99999.9, 999999, 9999999
  };

  /** NetCDF's fill value, 1e20, 1e30 and the largest float all lie beyond. */
  private static final double HUGE = 1e20;

  private MissingValueCodes() {}

  /** Refuses one that stands apart from the rest of its column. */
  static void check(Readings readings, TableRequest.Missing missing) {
    if (missing.isComplete()) {
      return;
    }
    double[] values = readings.values();
    int width = readings.width();
    double[] least = new double[width];
    double[] most = new double[width];
    Arrays.fill(least, Double.POSITIVE_INFINITY);
    Arrays.fill(most, Double.NEGATIVE_INFINITY);
    BitSet suspects = new BitSet();
    for (int at = 0; at < values.length; at++) {
      if (isCode(values[at])) {
        suspects.set(at);
      } else if (!Double.isNaN(values[at])) {
        int column = readings.column(at);
        least[column] = Math.min(least[column], values[at]);
        most[column] = Math.max(most[column], values[at]);
      }
    }
    Set<Double> real = missing.real().stream().map(TextValues::number).collect(Collectors.toSet());
    for (int at = suspects.nextSetBit(0); at >= 0; at = suspects.nextSetBit(at + 1)) {
      if (standsApart(values[at], least[readings.column(at)], most[readings.column(at)])
          && !real.contains(values[at])) {
        String code =
            Math.abs(values[at]) >= HUGE
                ? Double.toString(values[at])
                : BigDecimal.valueOf(values[at]).stripTrailingZeros().toPlainString();
        throw new InputException(
            "%s: column %s: %s looks like a code for a missing value; list it in missing, as missing = [%s], or in not-missing if it is real"
                .formatted(
                    readings.origin().place().apply(at / readings.rowSize()),
                    TextValues.quoted(readings.origin().columns().get(readings.column(at))),
                    code,
                    code));
      }
    }
  }

  private static boolean isCode(double value) {
    double size = Math.abs(value);
    return size >= SIZES[0] && (size >= HUGE || Arrays.binarySearch(SIZES, size) >= 0);
  }

  /** A pressure may be 999 and a humidity 99, so such codes must stand further off. */
  private static boolean standsApart(double code, double least, double most) {
    double size = Math.abs(code);
    double gap = Math.max(least - code, code - most);
    if (size >= HUGE) {
      return least <= most && Math.max(-least, most) < size / 1e6;
    }
    if (code > 0 && code < 9999) {
      return least < most && gap > Math.max(most - least, size / 2);
    }
    return gap > size / (size < 999 ? 2 : 10);
  }
}
