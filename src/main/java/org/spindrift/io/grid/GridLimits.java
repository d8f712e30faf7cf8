package org.spindrift.io.grid;

import java.util.Arrays;
import java.util.Locale;
import org.spindrift.settings.InputException;

/** The limits on what is read. Each is checked before anything of that size is made. */
final class GridLimits {
  static final int MOST_HEADER_BYTES = 64 << 20;
  static final int MOST_VARIABLES = 100_000;
  static final int MOST_DIMENSIONS = 32;
  static final int MOST_ALONG_AXIS = 1_000_000;
  static final long MOST_VALUES = 1_000_000_000;
  static final long MOST_SCANNED = 20_000_000_000L;

  private GridLimits() {}

  /** The count, if that many doubles may be held at once. A double cannot overflow on the way. */
  static int held(double values, String what) {
    long most = Math.min(MOST_VALUES, Runtime.getRuntime().maxMemory() / (4 * Double.BYTES));
    if (values > most) {
      throw new InputException(
          String.format(
              Locale.ROOT,
              "%s has %,.0f values, and the limit is %,d; choose a smaller box or fewer files%s",
              what,
              values,
              most,
              values > MOST_VALUES ? "" : ", or raise SPINDRIFT_MEMORY"));
    }
    return (int) values;
  }

  static double product(int[] lengths) {
    return Arrays.stream(lengths).asDoubleStream().reduce(1, (a, b) -> a * b);
  }
}
