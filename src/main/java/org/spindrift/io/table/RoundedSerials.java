package org.spindrift.io.table;

import static org.spindrift.settings.TimeLength.HOUR;
import static org.spindrift.settings.TimeLength.MINUTE;
import static org.spindrift.settings.TimeLength.SECOND;

import java.util.Arrays;

/** Restores the times that lost digits as they were written, as 01:00 does in 44268.04167 days. */
final class RoundedSerials {
  private static final long[] STEPS = {
    HOUR, 30 * MINUTE, 15 * MINUTE, 10 * MINUTE, 5 * MINUTE, MINUTE, 10 * SECOND, SECOND
  };

  /** Times are held to a millisecond, which hides any more decimals. */
  private static final double FINEST = 1000;

  private RoundedSerials() {}

  /**
   * Rounds the times to the longest step that gives all of them their written digits.
   *
   * @param lastDigit what the last decimal of the numbers is worth, in microseconds
   */
  static void restore(long[] times, double lastDigit) {
    long step = step(times, lastDigit);
    if (step > 1) {
      Arrays.setAll(times, row -> round(times[row], step));
    }
  }

  /** The step that {@link #restore} rounds to, or 1. */
  static long step(long[] times, double lastDigit) {
    for (long step : STEPS) {
      // A step near the size of the last digit would fit any times.
      if (lastDigit >= FINEST
          && (double) step >= 2 * lastDigit
          && Arrays.stream(times)
              .allMatch(
                  time -> (double) Math.abs(time - round(time, step)) <= lastDigit / 2 + FINEST)) {
        return step;
      }
    }
    return 1;
  }

  /** The greater of {@code known} and the decimals of a number, up to 9. */
  static int decimals(double number, int known) {
    int decimals = known;
    double scaled = number * Math.pow(10, known);
    while (decimals < 9 && Math.abs(scaled - Math.rint(scaled)) > 16 * Math.ulp(scaled)) {
      decimals++;
      scaled *= 10;
    }
    return decimals;
  }

  static long round(long time, long step) {
    return Math.floorDiv(time + step / 2, step) * step;
  }
}
