package org.spindrift.io.table;

import java.time.DateTimeException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.spindrift.io.time.TimeBase;

/** Reads times that are no dates: all numbers, or all as 01:30:00 or as pandas' 2 days 01:30:00. */
final class Durations {
  private static final Pattern FORM =
      Pattern.compile(
          "(?:(\\d{1,6}) days?(?:,? |$))?(?:(\\d{1,6}):([0-5]\\d):([0-5]\\d(?:\\.\\d{1,9})?))?");
  private static final double HALF_DAY = 43_200;

  private boolean sawNumber;
  private boolean sawDuration;
  private double last;

  static boolean matches(Cell cell) {
    return FORM.matcher(cell.toString()).matches();
  }

  boolean sawAny() {
    return sawDuration;
  }

  /** Refuses NaN, and a number among durations. */
  double plain(double number) {
    if (Double.isNaN(number) || sawDuration) {
      throw unlike();
    }
    sawNumber = true;
    return number;
  }

  double seconds(Cell cell, Header header) {
    Matcher parts = FORM.matcher(cell.toString());
    if (sawNumber || !parts.matches() || parts.group().isEmpty()) {
      throw unlike();
    }
    double seconds =
        ((part(parts, 1) * 24 + part(parts, 2)) * 60 + part(parts, 3)) * 60 + part(parts, 4);
    boolean hasDates =
        !sawDuration
            && header.names().stream().anyMatch(name -> name.matches("(?is).*(date|day).*"));
    if (parts.group(1) == null
        && (hasDates || (last <= 2 * HALF_DAY && seconds < last - HALF_DAY))) {
      throw new DateTimeException("is a time of day without its date; list both columns in time");
    }
    sawDuration = true;
    last = seconds;
    return seconds;
  }

  private static double part(Matcher parts, int group) {
    return parts.group(group) == null ? 0 : Double.parseDouble(parts.group(group));
  }

  private static DateTimeException unlike() {
    return new DateTimeException(
        "is not a time like the others; write all times as numbers, or all as dates");
  }

  TimeBase base(TimeBase ofNumbers) {
    return sawDuration ? TimeBase.numbers(ofNumbers.name(), TimeBase.CLOCK) : ofNumbers;
  }
}
