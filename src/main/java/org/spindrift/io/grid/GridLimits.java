package org.spindrift.io.grid;

import java.util.Arrays;
import org.spindrift.settings.InputException;

/** The limits on gridded input. Each is checked before anything of that size is allocated. */
final class GridLimits {
  static final int MAX_HEADER_BYTES = 64 << 20;
  static final int MAX_VARIABLES = 100_000;
  static final int MAX_DIMENSIONS = 32;
  static final int MAX_AXIS_LENGTH = 1_000_000;
  static final long MAX_VALUES = 1_000_000_000;
  static final long MAX_SCANNED_VALUES = 20_000_000_000L;

  private GridLimits() {}

  /** Throws unless this many doubles fit in memory. An integer count could overflow. */
  static int checkedSize(double values, String what) {
    long max = Math.min(MAX_VALUES, Runtime.getRuntime().maxMemory() / (4 * Double.BYTES));
    if (values > max) {
      String advice = values > MAX_VALUES ? "" : ", or raise SPINDRIFT_MEMORY";
      throw new InputException(
          "%s has %,.0f values, and the limit is %,d; choose a smaller box or fewer files%s",
          what, values, max, advice);
    }
    return (int) values;
  }

  static double product(int[] lengths) {
    return Arrays.stream(lengths).asDoubleStream().reduce(1, (a, b) -> a * b);
  }
}
