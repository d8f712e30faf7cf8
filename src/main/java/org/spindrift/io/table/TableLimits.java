package org.spindrift.io.table;

import java.util.Locale;
import org.spindrift.io.files.Location;
import org.spindrift.settings.InputException;

/** The limits on the size of a table of observations. */
public final class TableLimits {
  static final int COLUMNS = 100_000;
  static final int CELL_BYTES = 1 << 16;
  static final int ROW_BYTES = 1 << 24;
  static final int FOOTER_BYTES = 1 << 16;
  static final int GROUPS = 1_000_000;
  static final long TEXT_BYTES = 1L << 34;

  /**
   * Deflate shrinks measurements by a factor of 5 to 50, and a decompression bomb by up to 1,032.
   */
  private static final long PACKING_RATIO = 250;

  private static final long MIN_UNPACKED_LIMIT = 1 << 26;

  /** A value with its time and line, and their copies while they are sorted and merged. */
  private static final int BYTES_PER_VALUE = 64;

  private TableLimits() {}

  public static long values() {
    return Math.min(500_000_000, Runtime.getRuntime().maxMemory() / BYTES_PER_VALUE);
  }

  /** What a file of this size may unpack to. */
  static long unpackedBytes(long packedBytes) {
    return Math.min(TEXT_BYTES, Math.max(MIN_UNPACKED_LIMIT, PACKING_RATIO * packedBytes));
  }

  static void checkUnpacked(Location file, double bytes) {
    long limit = unpackedBytes(file.length());
    if (bytes > (double) limit) {
      throw new InputException(
          "%s unpacks to %,.0f MB, and the limit for a file of its size is %,d MB; unpack it, or"
              + " save it as CSV",
          file, bytes / (1 << 20), limit >> 20);
    }
  }

  public static String tooManyValues() {
    return String.format(
        Locale.ROOT,
        "the table has more than the limit of %,d values; read fewer files or columns, or raise"
            + " SPINDRIFT_MEMORY",
        values());
  }
}
