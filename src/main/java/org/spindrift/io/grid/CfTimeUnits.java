package org.spindrift.io.grid;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.spindrift.settings.TextValues;

/**
 * CF time units, such as "hours since 1900-1-1 00:00". All are in microseconds, and dates count
 * from 1970.
 *
 * @param unit 0 for nanoseconds
 * @param earliest the first date that the calendar shares with the Gregorian
 */
record CfTimeUnits(long unit, long origin, long earliest) {
  private static final long SECOND = 1_000_000;
  private static final long DAY = 86_400 * SECOND;
  private static final long GREGORIAN_START = LocalDate.of(1582, 10, 15).toEpochDay();
  private static final long LATEST = LocalDate.of(10_000, 1, 1).toEpochDay() * DAY;
  private static final long[] ROUNDING_STEPS = {3600 * SECOND, 60 * SECOND, SECOND, 1000};
  private static final Pattern PATTERN =
      Pattern.compile(
          "(\\w+) +since +(\\d{1,4})-(\\d{1,2})-(\\d{1,2})"
              + "(?:(?:t| +)(\\d{1,2})(?::(\\d{1,2})(?::(\\d{1,2}(?:\\.\\d*)?))?)?)?"
              + " *(?:z|utc|gmt)? *(?:([+-]?)(\\d{1,2})(?::?(\\d{2}))?)?");

  /** Takes lower case. Throws a DateTimeException with the reason if the times cannot be dates. */
  static CfTimeUnits parse(String units, String calendar) {
    boolean isMixed = Set.of("", "standard", "gregorian").contains(calendar);
    if (!isMixed && !calendar.equals("proleptic_gregorian")) {
      throw error("the days of the calendar %s are not those of real dates", calendar);
    }
    Matcher match = PATTERN.matcher(units);
    if (!match.matches()) {
      throw error("the units %s are not of the form 'days since 2000-01-31 12:00'", units);
    }
    int year = (int) number(match, 2);
    if (year == 0 && isMixed) {
      throw new DateTimeException("they count from the year 0, which marks a climatology");
    }
    long day = day(year, (int) number(match, 3), (int) number(match, 4), isMixed);
    if (number(match, 5) > 24 || number(match, 6) >= 60 || number(match, 7) >= 61) {
      throw error("the units %s have an impossible time of day", units);
    }
    int sign = "-".equals(match.group(8)) ? -1 : 1;
    ZoneOffset zone = ZoneOffset.ofHoursMinutes((int) number(match, 9), (int) number(match, 10));
    double clock = number(match, 5) * 3600 + number(match, 6) * 60 + number(match, 7);
    long origin = day * DAY + Math.round((clock - sign * zone.getTotalSeconds()) * 1e6);
    long firstDay = isMixed ? GREGORIAN_START : LocalDate.of(1, 1, 1).toEpochDay();
    return new CfTimeUnits(unit(match.group(1)), origin, firstDay * DAY);
  }

  private static DateTimeException error(String reason, String text) {
    return new DateTimeException(reason.replace("%s", TextValues.quoted(text)));
  }

  private static double number(Matcher match, int group) {
    return match.group(group) == null ? 0 : Double.parseDouble(match.group(group));
  }

  /** The standard calendar is Julian before the reform, as in "hours since 1-1-1". */
  private static long day(int year, int month, int day, boolean isMixed) {
    long gregorian = LocalDate.of(year, month, day).toEpochDay();
    int fromMarch = month < 3 ? year - 1 : year;
    return isMixed && gregorian < GREGORIAN_START
        ? gregorian + fromMarch / 100 - fromMarch / 400 - 2
        : gregorian;
  }

  private static long unit(String word) {
    return switch (word) {
      case "weeks", "week" -> 7 * DAY;
      case "days", "day", "d" -> DAY;
      case "hours", "hour", "hrs", "hr", "h" -> 3600 * SECOND;
      case "minutes", "minute", "mins", "min" -> 60 * SECOND;
      case "seconds", "second", "secs", "sec", "s" -> SECOND;
      case "milliseconds", "millisecond", "msec", "ms" -> 1000;
      case "microseconds", "microsecond", "us" -> 1;
      case "nanoseconds", "nanosecond", "ns" -> 0;
      default -> throw error("%s is no unit of a fixed length", word);
    };
  }

  /**
   * Microseconds since 1970. A float cannot hold 1/24 of a day, so the result is the roundest time
   * that would be stored as this value.
   */
  long micros(double value, boolean isFloat) {
    double length = unit == 0 ? 1e-3 : (double) unit;
    double elapsed = value * length;
    if (!(elapsed >= (double) (earliest - origin) && elapsed < (double) (LATEST - origin))) {
      throw new DateTimeException(
          "the time %s lies before the calendar's start or after the year 9999".formatted(value));
    }
    double tolerance = (isFloat ? Math.ulp((float) value) / 2 : 2 * Math.ulp(value)) * length;
    for (long step : ROUNDING_STEPS) {
      long rounded = Math.round(elapsed / (double) step) * step;
      if (Math.abs((double) rounded - elapsed) <= tolerance) {
        return origin + rounded;
      }
    }
    return origin + Math.round(elapsed);
  }
}
