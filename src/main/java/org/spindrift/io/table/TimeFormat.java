package org.spindrift.io.table;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalQueries;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** How a user says that times are written. */
public sealed interface TimeFormat {
  /** The formats that are one word. */
  enum Word implements TimeFormat {
    AUTO,
    NUMBER,
    DAY_FIRST,
    MONTH_FIRST
  }

  /** Numbers that count from a date, in microseconds. */
  record Since(long unit, long origin) implements TimeFormat {}

  /** A pattern of {@link DateTimeFormatter}, without its quoted text. */
  record Spelled(DateTimeFormatter formatter, String letters) implements TimeFormat {
    private static final Map<Character, String> STRFTIME =
        Map.ofEntries(
            Map.entry('Y', "yyyy"),
            Map.entry('y', "yy"),
            Map.entry('m', "MM"),
            Map.entry('d', "dd"),
            Map.entry('j', "DDD"),
            Map.entry('H', "HH"),
            Map.entry('I', "hh"),
            Map.entry('p', "a"),
            Map.entry('M', "mm"),
            Map.entry('S', "ss"),
            Map.entry('f', "SSSSSS"),
            Map.entry('b', "MMM"),
            Map.entry('B', "MMMM"),
            Map.entry('z', "XX"));

    private static Spelled of(String written) {
      String pattern =
          !written.contains("%")
              ? written
              : Pattern.compile("%(.)|[A-Za-z]+")
                  .matcher(written)
                  .replaceAll(
                      part ->
                          part.group(1) == null
                              ? "'$0'"
                              : STRFTIME.getOrDefault(part.group(1).charAt(0), "{"));
      String letters = pattern.replaceAll("'[^']*'", "");
      if (!letters.matches("[^Y]*[yu][^Y]*") || !letters.matches(".*[MLD].*")) {
        throw new IllegalArgumentException("it has no year or no month");
      }
      DateTimeFormatterBuilder builder =
          new DateTimeFormatterBuilder()
              .parseCaseInsensitive()
              .appendPattern(pattern)
              .parseDefaulting(ChronoField.ERA, 1);
      if (!letters.matches(".*[dD].*")) {
        builder.parseDefaulting(ChronoField.DAY_OF_MONTH, 1);
      }
      return new Spelled(
          builder.toFormatter(Locale.ENGLISH).withResolverStyle(ResolverStyle.STRICT), letters);
    }

    long parse(String text, DateParser dates) {
      try {
        TemporalAccessor parsed = formatter.parse(text);
        LocalDate date = parsed.query(TemporalQueries.localDate());
        LocalTime clock = parsed.query(TemporalQueries.localTime());
        // Java leaves out an hour that it cannot place, as hh without a.
        if (date == null
            || date.getYear() > 9999
            || date.getYear() < 0
            || (clock == null && letters.chars().anyMatch(c -> "HhKkms".indexOf(c) >= 0))) {
          return DateParser.NONE;
        }
        // Two digits are a year from 1969 to 2068, as in POSIX.
        if (date.getYear() > 2068 && letters.contains("yy") && !letters.contains("yyy")) {
          date = date.minusYears(100);
        }
        LocalDateTime local = date.atTime(clock == null ? LocalTime.MIDNIGHT : clock);
        ZoneId zone = parsed.query(TemporalQueries.zone());
        long micros =
            local.atZone(zone == null ? ZoneOffset.UTC : zone).toEpochSecond() * DateParser.SECOND
                + local.get(ChronoField.MICRO_OF_SECOND);
        return zone == null ? dates.local(micros) : micros;
      } catch (DateTimeException e) {
        return DateParser.NONE;
      }
    }
  }

  /** Empty if the text is no format. */
  static Optional<TimeFormat> of(String text) {
    for (Word word : Word.values()) {
      if (word.name().replace('_', '-').equalsIgnoreCase(text)) {
        return Optional.of(word);
      }
    }
    Matcher since =
        Pattern.compile("(?i)(day|hour|minute|second|millisecond|microsecond)s? since (.+)")
            .matcher(text);
    if (since.matches()) {
      long unit = TimeUnit.valueOf(since.group(1).toUpperCase(Locale.ROOT) + "S").toMicros(1);
      long origin = new DateParser(null).parse(Cell.of(since.group(2)));
      return origin == DateParser.NONE ? Optional.empty() : Optional.of(new Since(unit, origin));
    }
    try {
      return Optional.of(Spelled.of(text));
    } catch (IllegalArgumentException e) {
      return Optional.empty();
    }
  }
}
