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
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A Java or strftime pattern. A field may lack its leading zeros, unless it touches another. */
record DatePattern(DateTimeFormatter formatter, boolean hasClock, boolean hasShortYear)
    implements TimeFormat {
  private static final int MAX_LENGTH = 200;
  private static final Pattern STRFTIME_PART = Pattern.compile("%[-_0#:]?(.?)|[^%]++");
  private static final Pattern JAVA_PART = Pattern.compile("'[^']*+'|[A-Za-z]++");
  private static final Pattern PADDED = Pattern.compile("dd|DDD|MM|HH|hh|kk|mm|ss");
  private static final Pattern END_OF_DAY = Pattern.compile("(?<=[ T])24(?=:?00(:?00)?$)");

  /** Java's pattern for each directive of strftime. */
  private static final Map<String, String> DIRECTIVES = new HashMap<>();

  static {
    String all =
        "Y=yyyy y=yy m=MM d=dd e=dd j=DDD H=HH k=HH I=hh l=hh p=a P=a M=mm S=ss F=yyyy-MM-dd"
            + " T=HH:mm:ss R=HH:mm D=MM/dd/yy b=[MMMM][MMM] B=[MMMM][MMM] h=[MMMM][MMM]"
            + " a=[EEEE][EEE] A=[EEEE][EEE] z=[XXX][X] Z=z %=%"
            + " f=[SSSSSSSSS][SSSSSS][SSSSS][SSSS][SSS][SS][S]";
    for (String pair : all.split(" ", -1)) {
      DIRECTIVES.put(pair.substring(0, 1), pair.substring(2));
    }
  }

  /** Empty unless the text is a pattern with a year, and with a month if it has more. */
  static Optional<DatePattern> of(String written) {
    if (written.length() > MAX_LENGTH) {
      return Optional.empty();
    }
    String padded =
        written.contains("%")
            ? STRFTIME_PART.matcher(written).replaceAll(DatePattern::toJava)
            : written;
    String pattern = JAVA_PART.matcher(padded).replaceAll(DatePattern::unpadded);
    String letters = pattern.replaceAll("'[^']*+'", "");
    boolean isYear = letters.matches("[yu]{4}");
    if (!letters.matches("[^Y]*[yu][^Y]*") || !(isYear || letters.matches(".*[MLD].*"))) {
      return Optional.empty();
    }
    try {
      DateTimeFormatterBuilder builder =
          new DateTimeFormatterBuilder()
              .parseCaseInsensitive()
              .appendPattern(pattern)
              .parseDefaulting(ChronoField.ERA, 1);
      if (isYear) {
        builder.parseDefaulting(ChronoField.MONTH_OF_YEAR, 1);
      }
      if (!letters.matches(".*[dD].*")) {
        builder.parseDefaulting(ChronoField.DAY_OF_MONTH, 1);
      }
      var formatter = builder.toFormatter(Locale.ENGLISH).withResolverStyle(ResolverStyle.STRICT);
      return Optional.of(
          new DatePattern(
              formatter,
              letters.matches(".*[HhKkms].*"),
              letters.matches(".*(?<![yu])(yy|uu)(?![yu]).*")));
    } catch (IllegalArgumentException | IllegalStateException | ClassCastException e) {
      // The builder casts wrongly where the letter p pads a field that touches a number.
      return Optional.empty();
    }
  }

  /** Quotes literal text. An unknown directive becomes a brace, which Java's patterns reject. */
  private static String toJava(MatchResult part) {
    return Matcher.quoteReplacement(
        part.group(1) == null
            ? "'" + part.group().replace("'", "''") + "'"
            : DIRECTIVES.getOrDefault(part.group(1), "{"));
  }

  private static String unpadded(MatchResult part) {
    String text = part.group();
    return Matcher.quoteReplacement(PADDED.matcher(text).matches() ? text.substring(0, 1) : text);
  }

  /** Microseconds since 1970, or NONE. Runs of spaces count as one, and 24:00 ends its day. */
  long parse(String text, DateParser dates) {
    long micros = parse(text, 0, dates);
    if (micros != DateParser.NONE) {
      return micros;
    }
    Matcher late = END_OF_DAY.matcher(text.replaceAll(" ++", " "));
    int days = late.find() ? 1 : 0;
    return parse(late.replaceFirst("00"), days, dates);
  }

  private long parse(String text, int laterDays, DateParser dates) {
    try {
      TemporalAccessor parsed = formatter.parse(text);
      LocalDate date = parsed.query(TemporalQueries.localDate());
      LocalTime clock = parsed.query(TemporalQueries.localTime());
      // Java leaves out an hour that it cannot place, as hh without a.
      if (date == null
          || date.getYear() > 9999
          || date.getYear() < 0
          || (clock == null && hasClock)) {
        return DateParser.NONE;
      }
      if (hasShortYear) {
        date = date.withYear(dates.years.full(date.getYear() % 100));
      }
      LocalDateTime local = date.plusDays(laterDays).atTime(clock == null ? LocalTime.MIN : clock);
      ZoneId zone = parsed.query(TemporalQueries.zone());
      long shown =
          local.toEpochSecond(ZoneOffset.UTC) * DateParser.SECOND
              + local.get(ChronoField.MICRO_OF_SECOND);
      if (zone == null) {
        return dates.local(shown);
      }
      long ahead = local.toEpochSecond(ZoneOffset.UTC) - local.atZone(zone).toEpochSecond();
      return dates.withTimeOfDay(shown) - ahead * DateParser.SECOND;
    } catch (DateTimeParseException e) {
      return DateParser.NONE;
    }
  }
}
