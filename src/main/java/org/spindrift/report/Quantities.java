package org.spindrift.report;

import java.util.List;
import java.util.Locale;

/** Sizes and times as people read them. */
public final class Quantities {
  private static final List<String> PREFIXES = List.of("kB", "MB", "GB", "TB", "PB", "EB");

  private Quantities() {}

  public static String bytes(double bytes) {
    double size = bytes / 1000;
    int prefix = 0;
    while (size >= 1000 && prefix < PREFIXES.size() - 1) {
      size /= 1000;
      prefix++;
    }
    return String.format(
        Locale.ROOT, size < 10 ? "%.1f %s" : "%.0f %s", size, PREFIXES.get(prefix));
  }

  public static String seconds(double seconds) {
    long whole = Math.round(seconds);
    if (whole < 60) {
      return whole + " s";
    }
    return whole < 3600
        ? whole / 60 + " min " + whole % 60 + " s"
        : whole / 3600 + " h " + whole / 60 % 60 + " min";
  }

  /** As in "1 run" and "1,200 runs". */
  public static String count(long count, String noun) {
    return String.format(Locale.ROOT, "%,d %s%s", count, noun, count == 1 ? "" : "s");
  }
}
