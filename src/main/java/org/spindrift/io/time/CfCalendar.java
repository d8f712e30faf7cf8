package org.spindrift.io.time;

import static org.spindrift.settings.TimeLength.DAY;
import static org.spindrift.settings.TimeLength.MINUTE;

import java.time.LocalDate;
import java.time.Month;
import java.util.Locale;
import java.util.Optional;

/**
 * The calendars of the CF conventions, section 4.4. A count is the microseconds that have passed in
 * a calendar. A date is the Gregorian time that is written alike, in microseconds since 1970, so
 * that dates compare and print in one way whatever their calendar. Days that the Gregorian calendar
 * lacks, such as 30 February, share the last minute of their month, in order.
 *
 * <p>Months are numbered from January of the year 0.
 */
public enum CfCalendar {
  PROLEPTIC_GREGORIAN,
  /** Gregorian, with leap seconds. */
  UTC,
  /** Julian before 15 October 1582. */
  STANDARD,
  JULIAN,
  NOLEAP,
  ALL_LEAP,
  DAYS_360;

  /** The first date from which the standard calendar is Gregorian. */
  public static final long REFORM = LocalDate.of(1582, 10, 15).toEpochDay() * DAY;

  private static final int MONTH_OF_REFORM = 1582 * 12 + 9;
  private static final int JULIAN_DAYS_BEFORE_1970 = 719_530;

  /** Takes the attribute in lower case. Atomic time has Gregorian dates and no leap seconds. */
  public static Optional<CfCalendar> named(String name) {
    return Optional.ofNullable(
        switch (name) {
          case "", "standard", "gregorian" -> STANDARD;
          case "proleptic_gregorian", "tai" -> PROLEPTIC_GREGORIAN;
          case "utc" -> UTC;
          case "julian" -> JULIAN;
          case "noleap", "no_leap", "365_day", "365" -> NOLEAP;
          case "all_leap", "366_day", "366" -> ALL_LEAP;
          case "360_day", "360" -> DAYS_360;
          default -> null;
        });
  }

  /** The calendar that has the dates of both, if there is one. */
  public Optional<CfCalendar> common(CfCalendar other) {
    if (this == other || (isGregorian() && other == STANDARD)) {
      return Optional.of(other);
    }
    if (this == STANDARD && other.isGregorian()) {
      return Optional.of(this);
    }
    return isGregorian() && other.isGregorian()
        ? Optional.of(PROLEPTIC_GREGORIAN)
        : Optional.empty();
  }

  /** Whether all its dates are Gregorian ones. */
  private boolean isGregorian() {
    return this == PROLEPTIC_GREGORIAN || this == UTC || this == NOLEAP;
  }

  /** The count at which a month begins, leap seconds aside. */
  public long start(long month) {
    long year = Math.floorDiv(month, 12);
    Month name = Month.of(Math.floorMod(month, 12) + 1);
    long day =
        switch (this) {
          case PROLEPTIC_GREGORIAN, UTC -> LocalDate.of((int) year, name, 1).toEpochDay();
          case STANDARD -> (month > MONTH_OF_REFORM ? UTC : JULIAN).start(month) / DAY;
          case JULIAN ->
              365 * year
                  + Math.floorDiv(year + 3, 4)
                  + (name.firstDayOfYear(year % 4 == 0) - 1)
                  - JULIAN_DAYS_BEFORE_1970;
          case NOLEAP -> 365 * (year - 1970) + name.firstDayOfYear(false) - 1;
          case ALL_LEAP -> 366 * (year - 1970) + name.firstDayOfYear(true) - 1;
          case DAYS_360 -> 30 * (month - 1970 * 12);
        };
    return day * DAY;
  }

  /** In microseconds. */
  public long length(long month) {
    return start(month + 1) - start(month);
  }

  /** The month in which a count lies. */
  public long month(long count) {
    long month = 1970 * 12 + Math.floorDiv(count, (start(4800) - start(0)) / 4800);
    while (start(month) > count) {
      month--;
    }
    while (start(month + 1) <= count) {
      month++;
    }
    return month;
  }

  public long date(long count) {
    return switch (this) {
      case PROLEPTIC_GREGORIAN -> count;
      case UTC -> LeapSeconds.date(count);
      case STANDARD -> count >= REFORM ? count : JULIAN.date(count);
      default -> {
        long month = month(count);
        long date = PROLEPTIC_GREGORIAN.start(month) + count - start(month);
        long shared = PROLEPTIC_GREGORIAN.start(month + 1) - MINUTE;
        yield date <= shared ? date : shared + (date - shared) / compression(month);
      }
    };
  }

  /** The inverse of {@link #date}. No time passes on a day that this calendar lacks. */
  public long count(long date) {
    return switch (this) {
      case PROLEPTIC_GREGORIAN -> date;
      case UTC -> LeapSeconds.count(date);
      case STANDARD -> date >= REFORM ? date : Math.min(JULIAN.count(date), REFORM);
      default -> {
        long month = PROLEPTIC_GREGORIAN.month(date);
        long shared = PROLEPTIC_GREGORIAN.start(month + 1) - MINUTE;
        long expanded = date <= shared ? date : expand(shared, date, compression(month));
        yield start(month) + Math.min(expanded - PROLEPTIC_GREGORIAN.start(month), length(month));
      }
    };
  }

  /** How many of the month's minutes share its last Gregorian one. */
  private long compression(long month) {
    return 1 + Math.max(0, length(month) - PROLEPTIC_GREGORIAN.length(month)) / MINUTE;
  }

  /** Undoes a compression, which has lost less than the hundredth of a second that is rounded. */
  static long expand(long start, long date, long compression) {
    return compression == 1
        ? date
        : Math.floorDiv(start + (date - start) * compression + 5000, 10_000) * 10_000;
  }

  /** As CF writes it. */
  @Override
  public String toString() {
    return this == DAYS_360 ? "360_day" : name().toLowerCase(Locale.ROOT);
  }
}
