package org.spindrift.io.grid;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.spindrift.io.time.CfCalendar;
import org.spindrift.settings.TimeLength;

class CfCalendarsTest {
  /** From cftime, but for the last five: IERS has 27 leap seconds from 1972 to 2017. */
  @ParameterizedTest
  @CsvSource({
    "days since 0000-01-01, noleap, 737359.5, 2020-03-01T12:00:00Z",
    "days since 1850-01-01, 365_day, 62109, 2020-03-01T00:00:00Z",
    "hours since 2001-02-28, all_leap, 48, 2001-03-01T00:00:00Z",
    "days since 1949-12-01, 360_day, 25319.5, 2020-03-30T12:00:00Z",
    "days since 2000-02-30, 360_day, 1, 2000-03-01T00:00:00Z",
    "months since 1960-01-01, 360_day, 721.5, 2020-02-16T00:00:00Z",
    "common_years since 2000-01-01, noleap, 4, 2004-01-01T00:00:00Z",
    "days since 1899-12-31, julian, 61, 1900-03-01T00:00:00Z",
    "days since 0850-01-01, standard, 59.25, 0850-03-01T06:00:00Z",
    "days since 1582-10-01, standard, 4, 1582-10-15T00:00:00Z",
    "days since 1582-10-01, proleptic_gregorian, 4, 1582-10-05T00:00:00Z",
    "months since 2000-01-31, standard, 13, 2001-02-28T00:00:00Z",
    "years since 1990-01-01, '', 0.0833333333333333333, 1990-02-01T00:00:00Z",
    "seconds since 1972-01-01, tai, 1420156800, 2017-01-01T00:00:00Z",
    "seconds since 1972-01-01, utc, 1420156827, 2017-01-01T00:00:00Z",
    "days since 1972-01-01, utc, 16437, 2017-01-01T00:00:00Z"
  })
  void everyCalendarGivesItsOwnDates(String units, String calendar, double value, String date) {
    assertThat(CfTimeUnits.parse(units, calendar).micros(value, false))
        .isEqualTo(Samples.micros(date));
  }

  @ParameterizedTest
  @CsvSource({
    "1215, 12:15:00",
    "061500, 06:15:00",
    "123000z, 12:30:00",
    "1215 +0100, 11:15:00",
    "12:15 1:00, 11:15:00",
    "12:15:000, 12:15:00"
  })
  void theMinutesOfAClockWithoutColonsAreNoZone(String clock, String utc) {
    assertThat(CfTimeUnits.parse("hours since 2000-01-01 " + clock, "").origin())
        .isEqualTo(Samples.micros("2000-01-01T" + utc + "Z"));
  }

  @ParameterizedTest
  @EnumSource(CfCalendar.class)
  void datesKeepTheOrderAndTheSpacingOfTheirCalendar(CfCalendar calendar) {
    for (int year : new int[] {1582, 1900, 2000, 2021}) {
      long last = Long.MIN_VALUE;
      long end = calendar.start(12L * year + 12);
      for (long count = calendar.start(12L * year);
          count < end;
          count += 3599 * TimeLength.SECOND) {
        long date = calendar.date(count);
        assertThat(date > last && calendar.count(date) == count).as("%d", count).isTrue();
        last = date;
      }
    }
  }

  @Test
  void aLeapSecondHasADateOfItsOwn() {
    CfTimeUnits units = CfTimeUnits.parse("seconds since 2016-12-31 23:59:59", "utc");
    long leap = units.micros(1, false);
    assertThat(leap).isStrictlyBetween(units.micros(0, false), units.micros(2, false));
    assertThat(units.micros(2, false)).isEqualTo(Samples.micros("2017-01-01T00:00:00Z"));
    assertThat(CfCalendar.UTC.count(leap) - units.origin()).isEqualTo(TimeLength.SECOND);
  }
}
