package org.spindrift.io.table;

import static org.spindrift.settings.TimeLength.DAY;
import static org.spindrift.settings.TimeLength.SECOND;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.spindrift.settings.Section;
import org.spindrift.settings.TimeLength;

/** The value of the {@code time-format} key. */
public sealed interface TimeFormat
    permits TimeFormat.Keyword, TimeFormat.Elapsed, TimeFormat.Since, DatePattern {
  /** The formats that are named by a word. */
  enum Keyword implements TimeFormat {
    AUTO,
    NUMBER,
    DAY_FIRST,
    MONTH_FIRST,
    YEAR_FIRST
  }

  /** Numbers of a unit, such as hours, that count from no date. */
  record Elapsed(String unit) implements TimeFormat {}

  /**
   * Numbers that count from a date.
   *
   * @param origin in microseconds since 1970
   * @param hasZone whether the origin names its zone, so that time-zone does not apply
   */
  record Since(TimeLength unit, long origin, boolean hasZone) implements TimeFormat {
    /** Microseconds since 1970. Throws a DateTimeException if the number is too large. */
    public long micros(double number) {
      if (!(Math.abs(number) * unit.micros() <= (double) TimeLength.FURTHEST_DATE)) {
        throw new DateTimeException(
            "is too far from the date that time-format counts from; check its unit");
      }
      if (unit.micros() < 1) {
        return origin + Math.round(number * unit.micros());
      }
      double count = unit.isFixed() ? number : number * unit.months();
      // A twelfth of a year has no exact decimal form.
      count =
          !unit.isFixed() && Math.abs(count - Math.rint(count)) < 1e-9 ? Math.rint(count) : count;
      long whole = (long) Math.floor(count);
      long from = after(whole);
      // A day's fraction, as a spreadsheet prints it, is good to a millisecond at best.
      long resolution = unit.micros() > SECOND ? 1000 : 1;
      double rest = (count - (double) whole) * (double) (after(whole + 1) - from);
      return from + Math.round(rest / (double) resolution) * resolution;
    }

    private long after(long count) {
      if (unit.isFixed()) {
        return origin + count * (long) unit.micros();
      }
      LocalDate day = LocalDate.ofEpochDay(Math.floorDiv(origin, DAY)).plusMonths(count);
      return day.toEpochDay() * DAY + Math.floorMod(origin, DAY);
    }
  }

  /** Empty if the text is not a format. */
  static Optional<TimeFormat> of(String text) {
    for (Keyword word : Keyword.values()) {
      if (Section.word(word).equalsIgnoreCase(text)) {
        return Optional.of(word);
      }
    }
    if (text.length() > 1 && TimeLength.unit(text).isPresent()) {
      return Optional.of(new Elapsed(text));
    }
    Matcher since =
        Pattern.compile("(?i)(\\w++) ++since ++(.++)")
            .matcher(text.equals("%s") ? "seconds since 1970-01-01T00:00Z" : text);
    if (!since.matches()) {
      return DatePattern.of(text).map(pattern -> pattern);
    }
    DateParser parser = new DateParser(null);
    long origin = parser.parse(Cell.of(since.group(2)));
    return TimeLength.unit(since.group(1))
        .filter(unit -> origin != DateParser.NONE && !parser.years.sawAny())
        .map(unit -> new Since(unit, origin, !parser.sawNoZone));
  }
}
