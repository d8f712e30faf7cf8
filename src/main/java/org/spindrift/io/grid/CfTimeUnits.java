package org.spindrift.io.grid;

import static org.spindrift.settings.TimeLength.DAY;
import static org.spindrift.settings.TimeLength.HOUR;
import static org.spindrift.settings.TimeLength.MINUTE;
import static org.spindrift.settings.TimeLength.SECOND;

import java.time.DateTimeException;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.spindrift.io.time.CfCalendar;
import org.spindrift.settings.TextValues;
import org.spindrift.settings.TimeLength;

/**
 * CF time units, such as "hours since 1900-1-1 00:00". Months and years are those of the calendar,
 * as the files that use them mean, and not the fixed lengths of UDUNITS.
 *
 * @param origin a count in the calendar
 */
record CfTimeUnits(TimeLength unit, long origin, CfCalendar calendar) {
  private static final int LAST_MONTH = 10_000 * 12;
  private static final long[] ROUNDING_STEPS = {HOUR, MINUTE, SECOND, 1000};

  /** A clock may lack its colons, as in UDUNITS. A zone with no sign stands apart, or is zero. */
  private static final Pattern PATTERN =
      Pattern.compile(
          ("(\\w++) ++since ++(\\d{1,4})(?:-(\\d{1,2})(?:-(\\d{1,2})(?:(?:t|"
                  + " ++)(\\d{1,2})(?:%1$s(\\d{1,2})(?:%1$s(\\d{1,2}(?:\\.\\d*+)?))?)?)?"
                  + " *+(?:z|utc|gmt)?"
                  + " *+(?:([+-]|(?<!\\d)|(?=[0:]++$))(\\d{1,2})(?::?(\\d{2}))?)?)?)?")
              .formatted("(?::|(?<=\\d\\d)(?=\\d\\d))"));

  /** Whether a variable's values are dates. The calendar none has only elapsed time. */
  static boolean givesDates(NetcdfVariable time) {
    return time.lowerText("units").contains(" since ")
        && !time.lowerText("calendar").equals("none");
  }

  static CfTimeUnits of(NetcdfVariable time) {
    if (time.has("month_lengths")) {
      throw new DateTimeException("month_lengths gives them a calendar of their own");
    }
    return parse(time.lowerText("units"), time.lowerText("calendar"));
  }

  /** The simplest calendar of these dates: since 1582 the standard one is Gregorian. */
  CfCalendar calendarOf(long[] dates) {
    boolean isModern =
        calendar == CfCalendar.STANDARD
            && Arrays.stream(dates).allMatch(date -> date >= CfCalendar.REFORM);
    return isModern ? CfCalendar.PROLEPTIC_GREGORIAN : calendar;
  }

  /** Takes lower case. Throws a DateTimeException with the reason if the times cannot be dates. */
  static CfTimeUnits parse(String units, String calendarName) {
    CfCalendar calendar =
        CfCalendar.named(calendarName)
            .orElseThrow(() -> error("the calendar %s is none of CF's", calendarName));
    Matcher match = PATTERN.matcher(units);
    if (!match.matches()) {
      throw error("the units %s are not of the form 'days since 2000-01-31 12:00'", units);
    }
    TimeLength unit =
        TimeLength.unit(match.group(1))
            .orElseThrow(() -> error("%s is no unit of time", match.group(1)));
    if (number(match, 5, 0) > 24 || number(match, 6, 0) >= 60 || number(match, 7, 0) >= 61) {
      throw error("the units %s have an impossible time of day", units);
    }
    int sign = "-".equals(match.group(8)) ? -1 : 1;
    double zone = number(match, 9, 0) * 3600 + number(match, 10, 0) * 60;
    if (zone > ZoneOffset.MAX.getTotalSeconds() || number(match, 10, 0) >= 60) {
      throw error("the units %s have an impossible zone", units);
    }
    double clock = number(match, 5, 0) * 3600 + number(match, 6, 0) * 60 + number(match, 7, 0);
    long origin = day(match, calendar) + Math.round((clock - sign * zone) * 1e6);
    if (calendar != CfCalendar.UTC) {
      return new CfTimeUnits(unit, origin, calendar);
    }
    // A leap second lengthens its minute, so only seconds and their parts count it.
    return unit.micros() > SECOND
        ? new CfTimeUnits(unit, origin, CfCalendar.PROLEPTIC_GREGORIAN)
        : new CfTimeUnits(unit, calendar.count(origin), calendar);
  }

  private static DateTimeException error(String reason, String text) {
    return new DateTimeException(reason.replace("%s", TextValues.quoted(text)));
  }

  private static double number(Matcher match, int group, int absent) {
    return match.group(group) == null ? absent : Double.parseDouble(match.group(group));
  }

  /** The count at the origin's midnight. */
  private static long day(Matcher match, CfCalendar calendar) {
    int year = (int) number(match, 2, 0);
    int name = (int) number(match, 3, 1);
    long elapsed = ((long) number(match, 4, 1) - 1) * DAY;
    long month = 12L * year + name - 1;
    CfCalendar own = calendar;
    if (calendar == CfCalendar.STANDARD) {
      if (year == 0) {
        throw new DateTimeException("they count from the year 0, which marks a climatology");
      }
      own = CfCalendar.PROLEPTIC_GREGORIAN;
      own = own.start(month) + elapsed < CfCalendar.REFORM ? CfCalendar.JULIAN : own;
    }
    if (name < 1 || name > 12 || elapsed < 0 || elapsed >= own.length(month)) {
      throw error("the units %s count from a day that the calendar lacks", match.group());
    }
    return own.start(month) + elapsed;
  }

  /** The date of a value, as {@link CfCalendar} defines it. */
  long micros(double value, boolean isFloat) {
    long first = calendar.start(calendar == CfCalendar.STANDARD ? 12 : 0);
    double elapsed = value * unit.micros();
    if (!(elapsed >= (double) (first - origin)
        && elapsed < (double) (calendar.start(LAST_MONTH) - origin))) {
      throw new DateTimeException(
          "the time %s lies before the calendar's start or after the year 9999".formatted(value));
    }
    double error = (isFloat ? Math.ulp((float) value) / 2 : 2 * Math.ulp(value)) * unit.micros();
    if (unit.isFixed()) {
      return calendar.date(origin + roundest(elapsed, error));
    }
    double months = value * unit.months();
    // A twelfth of a year has no exact binary form.
    boolean isWhole = Math.abs(months - Math.rint(months)) * TimeLength.MEAN_MONTH <= error;
    long whole = (long) (isWhole ? Math.rint(months) : Math.floor(months));
    long from = afterMonths(whole);
    double rest =
        isWhole ? 0 : (months - (double) whole) * (double) (afterMonths(whole + 1) - from);
    return calendar.date(from + roundest(rest, error));
  }

  /** The origin's day and time in a later month, or that time on the month's last day. */
  private long afterMonths(long months) {
    long month = calendar.month(origin);
    long within = origin - calendar.start(month);
    long lastDay = calendar.length(month + months) - DAY;
    return calendar.start(month + months) + Math.min(within, lastDay + within % DAY);
  }

  /** A float cannot hold 1/24 of a day, so this is the roundest time that is stored alike. */
  private static long roundest(double elapsed, double error) {
    for (long step : ROUNDING_STEPS) {
      long rounded = Math.round(elapsed / (double) step) * step;
      if (Math.abs((double) rounded - elapsed) <= error) {
        return rounded;
      }
    }
    return Math.round(elapsed);
  }
}
