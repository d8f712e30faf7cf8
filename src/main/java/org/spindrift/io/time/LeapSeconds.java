package org.spindrift.io.time;

import static org.spindrift.settings.TimeLength.DAY;
import static org.spindrift.settings.TimeLength.SECOND;

import java.time.YearMonth;
import java.util.stream.Stream;

/**
 * Converts between dates and counts that include the leap seconds. A date cannot be 23:59:60, so a
 * leap second shares the last millisecond of its day.
 */
final class LeapSeconds {
  private static final long SHARED = 1000;
  private static final long COMPRESSION = SECOND / SHARED + 1;

  /** The midnights that followed a leap second (IERS Bulletin C). */
  private static final long[] MIDNIGHTS =
      Stream.of(
              ("1972-07 1973-01 1974-01 1975-01 1976-01 1977-01 1978-01 1979-01 1980-01 1981-07"
                      + " 1982-07 1983-07 1985-07 1988-01 1990-01 1991-01 1992-07 1993-07 1994-07"
                      + " 1996-01 1997-07 1999-01 2006-01 2009-01 2012-07 2015-07 2017-01")
                  .split(" "))
          .mapToLong(month -> YearMonth.parse(month).atDay(1).toEpochDay() * DAY)
          .toArray();

  private LeapSeconds() {}

  static long date(long count) {
    long date = count;
    for (long midnight : MIDNIGHTS) {
      long start = midnight - SHARED;
      if (date < midnight + SECOND) {
        return date <= start ? date : start + (date - start + COMPRESSION - 1) / COMPRESSION;
      }
      date -= SECOND;
    }
    return date;
  }

  static long count(long date) {
    long leaps = 0;
    for (long midnight : MIDNIGHTS) {
      long start = midnight - SHARED;
      if (date < midnight) {
        return leaps + (date <= start ? date : CfCalendar.expand(start, date, COMPRESSION));
      }
      leaps += SECOND;
    }
    return date + leaps;
  }
}
