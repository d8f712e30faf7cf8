package org.spindrift.io.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.spindrift.fuzz.Outcome.check;

import java.time.DateTimeException;
import java.time.ZoneId;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.spindrift.fuzz.Outcome;
import org.spindrift.io.files.Location;
import org.spindrift.io.grid.CfTimes;
import org.spindrift.io.time.CfCalendar;
import org.spindrift.settings.TextValues;
import org.spindrift.settings.TimeLength;

/**
 * An input is three lines: a time, its time-format or CF units, and options. These are a CF
 * calendar, or letters that say what other rows and columns of a table have shown.
 */
public final class TimesTarget {
  private static final ZoneId ZONE = ZoneId.of("America/Sao_Paulo");
  private static final Header HEADER =
      new Header(Location.of("y.csv"), 1, List.of("time"), List.of());

  private TimesTarget() {}

  public static void fuzzerTestOneInput(byte[] input) {
    read(input);
  }

  public static Outcome read(byte[] input) {
    String[] lines = (new String(input, UTF_8) + "\n\n").split("\n", -1);
    // These three refuse by an empty result, so that any exception from them is a finding.
    Optional<TimeFormat> format = TimeFormat.of(lines[1]);
    boolean isDateOfKey = TextValues.date(lines[0], ZONE).isPresent();
    boolean isLength = TimeLength.parse(lines[0]).isPresent();
    try {
      boolean isRead =
          lines[2].isEmpty() || CfCalendar.named(lines[2]).isEmpty()
              ? format.isPresent() && isInTable(lines[0], format.get(), lines[2])
              : isInCalendar(TextValues.number(lines[0]), lines[1], lines[2]);
      return isRead || isDateOfKey || isLength ? Outcome.READ : Outcome.REFUSED;
    } catch (DateTimeException e) {
      // Java's own messages name neither the cause nor a key.
      if (!e.getStackTrace()[0].getClassName().startsWith("org.spindrift")) {
        throw e;
      }
      return Outcome.refusal(e);
    }
  }

  private static boolean isInTable(String text, TimeFormat format, String options) {
    DateParser dates = new DateParser(options.contains("z") ? ZONE : null);
    dates.isMonthFirst = format == TimeFormat.Keyword.MONTH_FIRST;
    dates.isYearFirst = format == TimeFormat.Keyword.YEAR_FIRST;
    dates.isJoined = options.contains("j");
    dates.isOrdinal = options.contains("o");
    dates.isClockPacked = options.contains("p");
    Cell cell = Cell.of(text);
    if (options.contains("c")) {
      return dates.parseTimeOfDay(cell) != DateParser.NONE;
    }
    if (format instanceof TimeFormat.Elapsed) {
      return Double.isFinite(new Durations().seconds(cell, HEADER));
    }
    long micros;
    if (format instanceof TimeFormat.Since since) {
      micros = dates.local(since.micros(TextValues.number(text)));
    } else if (format instanceof DatePattern pattern) {
      micros = pattern.parse(cell.toString(), dates);
    } else {
      micros = dates.parse(cell);
    }
    return micros != DateParser.NONE;
  }

  private static boolean isInCalendar(double value, String written, String name) {
    String units = written.toLowerCase(Locale.ROOT);
    long date = CfTimes.date(units, name, value, (float) value == value);
    CfCalendar calendar = CfCalendar.named(name).orElseThrow();
    // Days that the Gregorian calendar lacks keep their time to a hundredth of a second.
    check(Math.abs(calendar.date(calendar.count(date)) - date) <= 10_000, "a date has no count");
    return true;
  }
}
