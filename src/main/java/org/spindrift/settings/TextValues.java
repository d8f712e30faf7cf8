package org.spindrift.settings;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.util.OptionalLong;
import java.util.regex.Pattern;

/** Reads numbers and dates from text, strictly: Java alone would take "1d" and "0x1p3". */
public final class TextValues {
  private static final Pattern NUMBER =
      Pattern.compile("[+-]?+([0-9]++\\.?+[0-9]*+|\\.[0-9]++)([eE][+-]?+[0-9]++)?+");
  private static final int DATE_LENGTH = "2000-01-01".length();

  private TextValues() {}

  /** NaN unless the text is a finite decimal number. */
  public static double number(String text) {
    double value = NUMBER.matcher(text).matches() ? Double.parseDouble(text) : Double.NaN;
    return Double.isFinite(value) ? value : Double.NaN;
  }

  /** The microseconds since 1970 of an ISO 8601 date or time. Without a zone it is in UTC. */
  public static OptionalLong date(String text) {
    return date(text, ZoneOffset.UTC);
  }

  /** The same, in this zone unless the text has its own. A month stands for its first day. */
  public static OptionalLong date(String text, ZoneId zone) {
    String day = text.matches("\\d{4}-\\d\\d") ? text + "-01" : text;
    try {
      TemporalAccessor parsed =
          DateTimeFormatter.ISO_DATE_TIME.parseBest(
              day.length() == DATE_LENGTH ? day + "T00:00" : day.replace(' ', 'T'),
              OffsetDateTime::from,
              LocalDateTime::from);
      Instant instant =
          parsed instanceof LocalDateTime local
              ? local.atZone(zone).toInstant()
              : Instant.from(parsed);
      return OptionalLong.of(
          Math.addExact(
              Math.multiplyExact(instant.getEpochSecond(), 1_000_000),
              instant.get(ChronoField.MICRO_OF_SECOND)));
    } catch (DateTimeException | ArithmeticException e) {
      return OptionalLong.empty();
    }
  }

  /** Quotes the user's text for a message: shortened, and on one line. */
  public static String quoted(String text) {
    String shown = text.length() > 60 ? text.substring(0, 57) + "..." : text;
    return "'" + printable(shown) + "'";
  }

  /** Replaces control characters, which a terminal would interpret. */
  public static String printable(String text) {
    return text.replaceAll("\\p{Cc}", "?");
  }

  /**
   * A long that has the same order as the number, so that numbers and dates share one time type.
   */
  public static long orderOf(double number) {
    return flip(Double.doubleToLongBits(number + 0.0));
  }

  /** The inverse of {@link #orderOf}. */
  public static double numberOf(long order) {
    return Double.longBitsToDouble(flip(order));
  }

  private static long flip(long bits) {
    return bits < 0 ? bits ^ Long.MAX_VALUE : bits;
  }
}
