package org.spindrift.io.table;

import java.util.Locale;

/** The limits on the size of a table of observations. */
public final class TableLimits {
  static final int COLUMNS = 100_000;
  static final int CELL_BYTES = 1 << 16;
  static final int ROW_BYTES = 1 << 24;
  static final int FOOTER_BYTES = 1 << 16;
  static final int GROUPS = 1_000_000;

  /** A value with its time and line, and their copies while they are sorted and merged. */
  private static final int BYTES_PER_VALUE = 64;

  private TableLimits() {}

  public static long values() {
    return Math.min(500_000_000, Runtime.getRuntime().maxMemory() / BYTES_PER_VALUE);
  }

  public static String tooManyValues() {
    return String.format(
        Locale.ROOT,
        "the table has more than the limit of %,d values; read fewer files or columns, or raise"
            + " SPINDRIFT_MEMORY",
        values());
  }
}
