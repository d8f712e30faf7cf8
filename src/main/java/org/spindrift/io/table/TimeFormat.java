package org.spindrift.io.table;

import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.DateTimeParseException;
import java.time.format.ResolverStyle;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalQueries;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The value of the {@code time-format} key. */
public sealed interface TimeFormat {
  /** The formats that are named by a word. */
  enum Keyword implements TimeFormat {
    AUTO,
    NUMBER,
    DAY_FIRST,
    MONTH_FIRST
  }

  /** Numbers that count from a date, in microseconds. */
  record Since(long unit, long origin) implements TimeFormat {}

  /** A Java or strftime pattern. The letters are Java's pattern without its quoted text. */
  record DatePattern(DateTimeFormatter formatter, String letters) implements TimeFormat {
    /** The letters of strftime, and Java's pattern for each. */
    private static final String STRFTIME = "YymdjHIpMSfbBz";

    private static final List<String> JAVA =
        List.of("yyyy yy MM dd DDD HH hh a mm ss SSSSSS MMM MMMM XX".split(" "));

    private static DatePattern of(String written) {
      String pattern =
          written.contains("%")
              ? Pattern.compile("%(.)|[A-Za-z]+").matcher(written).replaceAll(DatePattern::toJava)
              : written;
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
      return new DatePattern(
          builder.toFormatter(Locale.ENGLISH).withResolverStyle(ResolverStyle.STRICT), letters);
    }

    /** Quotes literal text. An unknown directive becomes a brace, which Java's patterns reject. */
    private static String toJava(MatchResult part) {
      if (part.group(1) == null) {
        return "'$0'";
      }
      int index = STRFTIME.indexOf(part.group(1));
      return index < 0 ? "{" : JAVA.get(index);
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
      } catch (DateTimeParseException e) {
        return DateParser.NONE;
      }
    }
  }

  /** Empty if the text is not a format. */
  static Optional<TimeFormat> of(String text) {
    for (Keyword word : Keyword.values()) {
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
      return Optional.of(DatePattern.of(text));
    } catch (IllegalArgumentException e) {
      return Optional.empty();
    }
  }
}
