package org.spindrift.io.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.Month;
import java.time.Year;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Parses dates in any of the usual notations, and records what they show of the table's notation.
 * It reads bytes directly, since with java.time's parser a dated table takes eight times as long.
 */
final class DateParser {
  static final long NONE = Long.MIN_VALUE;
  static final long SECOND = 1_000_000;
  static final long DAY = 86_400 * SECOND;

  private static final List<String> MONTHS =
      Stream.of(Month.values()).map(month -> month.name().toLowerCase(Locale.ROOT)).toList();

  /** Whether 03/04 is in March. */
  boolean isMonthFirst;

  /** Whether the number after the year is the day of the year. */
  boolean isOrdinal;

  /** Whether times of day are HHmm without leading zeros, so that 5 is 00:05. */
  boolean isClockPacked;

  /** Whether several columns were joined, so that spaces separate hours from minutes. */
  boolean isJoined;

  // What the dates have shown so far.
  boolean sawDayFirst;
  boolean sawMonthFirst;
  boolean sawEitherOrder;
  boolean sawBareHour;
  boolean sawPackedClock;
  boolean sawOffset;
  boolean sawNoZone;

  private final @Nullable ZoneId zone;
  private byte[] bytes = {};
  private int at;
  private int end;
  private int digitCount;

  DateParser(@Nullable ZoneId zone) {
    this.zone = zone;
  }

  static String format(long micros) {
    return Instant.EPOCH.plus(micros, ChronoUnit.MICROS).toString();
  }

  /** Microseconds since 1970, or {@link #NONE}. */
  long parse(Cell cell) {
    bytes = cell.bytes;
    at = cell.from;
    end = cell.to;
    long day = readDate();
    long clock = day == NONE ? NONE : readTimeOfDay();
    return clock == NONE ? NONE : applyZone(day * DAY + clock);
  }

  /** Converts a time without a zone from the configured zone to UTC. */
  long local(long micros) {
    sawNoZone = true;
    if (zone == null) {
      return micros;
    }
    var local = LocalDateTime.ofEpochSecond(Math.floorDiv(micros, SECOND), 0, ZoneOffset.UTC);
    List<ZoneOffset> offsets = zone.getRules().getValidOffsets(local);
    if (offsets.size() != 1) {
      throw new DateTimeException(
          "occurs %s in %s, where the clocks change; write its offset, or give a fixed time-zone such as \"+01:00\""
              .formatted(offsets.isEmpty() ? "never" : "twice", zone));
    }
    return micros - offsets.get(0).getTotalSeconds() * SECOND;
  }

  /** Days since 1970, or {@link #NONE}. */
  private static long day(long year, long month, long day) {
    boolean isMonth = year >= 0 && year <= 9999 && month >= 1 && month <= 12;
    boolean isValid = isMonth && day >= 1 && day <= Month.of((int) month).length(Year.isLeap(year));
    return isValid ? LocalDate.of((int) year, (int) month, (int) day).toEpochDay() : NONE;
  }

  /** Reads the date, as days since 1970. */
  private long readDate() {
    long first = digits(8);
    if (digitCount == 8) {
      return day(first / 10_000, first / 100 % 100, first % 100);
    }
    if (digitCount == 0) {
      long month = monthName();
      long day = skip(" -/.") ? digits(2) : -1;
      return skip(" -/,") ? day(year(), month, day) : NONE;
    }
    int firstDigits = digitCount;
    boolean isDotted = at < end && bytes[at] == '.';
    if (!skip("-/. ")) {
      return NONE;
    }
    long second = digits(3);
    if (firstDigits == 4 && (isOrdinal || digitCount == 3)) {
      return second >= 1 && second <= Year.of((int) first).length()
          ? day(first, 1, 1) + second - 1
          : NONE;
    }
    boolean isNamed = digitCount == 0;
    second = isNamed ? monthName() : second;
    if (firstDigits == 4) {
      return at == end && !isDotted
          ? day(first, second, 1)
          : skip("-/. ") ? day(first, second, digits(2)) : NONE;
    }
    long year = skip("-/. ,") ? year() : -1;
    if (isNamed || year < 0) {
      return day(year, second, first);
    }
    // Nobody writes 03.04.2020 for March.
    sawDayFirst |= first > 12 || (isDotted && second <= 12 && !isMonthFirst);
    sawMonthFirst |= second > 12 && first <= 12;
    sawEitherOrder |= first != second;
    return isMonthFirst ? day(year, first, second) : day(year, second, first);
  }

  private long year() {
    long year = digits(5);
    return digitCount == 4 ? year : -1;
  }

  private long monthName() {
    String word = word();
    IntStream named = IntStream.rangeClosed(1, 12).filter(i -> MONTHS.get(i - 1).startsWith(word));
    return word.length() < 3 ? -1 : named.findFirst().orElse(-1);
  }

  /** Reads the time of day, in microseconds; 0 if there is none. */
  private long readTimeOfDay() {
    int before = at;
    skip(" Tt_,");
    long hour = digits(6);
    if (digitCount == 0) {
      at = before;
      return isJoined && at < end ? NONE : 0;
    }
    long minute = 0;
    long second = 0;
    String separators = isJoined ? ": " : ":";
    if (digitCount > 4) {
      second = hour % 100;
      minute = hour / 100 % 100;
      hour = digitCount == 6 ? hour / 10_000 : -1;
    } else if (digitCount <= 2 && skipBeforeDigit(separators)) {
      minute = digits(2);
      second = skipBeforeDigit(separators) ? digits(2) : at < end && bytes[at] == '.' ? -1 : 0;
    } else if (at < end && bytes[at] == '.') {
      return NONE;
    } else if (digitCount > 2 || isClockPacked) {
      sawPackedClock = true;
      minute = hour % 100;
      hour /= 100;
    } else {
      sawBareHour = true;
    }
    long micros = skipBeforeDigit(".,") ? fraction() : 0;
    hour = applyAmPm(hour);
    long clock = ((hour * 60 + minute) * 60 + second) * SECOND + micros;
    return hour >= 0 && minute < 60 && second >= 0 && second < 60 && clock <= DAY ? clock : NONE;
  }

  private long fraction() {
    long micros = digits(6);
    for (int i = digitCount; i < 6; i++) {
      micros *= 10;
    }
    digits(12);
    return micros;
  }

  private long applyAmPm(long hour) {
    if (end - at < 2) {
      return hour;
    }
    int before = at;
    skip(" ");
    String word = word();
    if (word.equals("am") || word.equals("pm")) {
      return hour < 1 || hour > 12 ? -1 : hour % 12 + (word.equals("pm") ? 12 : 0);
    }
    at = before;
    return hour;
  }

  private long applyZone(long micros) {
    if (at == end) {
      return local(micros);
    }
    skip(" ");
    if (at + 1 == end && (bytes[at] | ' ') == 'z') {
      return micros;
    }
    String word = word();
    if (!(word.isEmpty() || word.equals("utc") || word.equals("gmt"))) {
      return NONE;
    }
    if (at == end) {
      return word.isEmpty() ? NONE : micros;
    }
    int sign = bytes[at] == '+' ? 1 : bytes[at] == '-' ? -1 : 0;
    at++;
    long hours = digits(2);
    skipBeforeDigit(":");
    long minutes = at == end ? 0 : digits(2);
    skip(" UTC");
    sawOffset |= hours + minutes > 0;
    boolean isValid =
        sign != 0 && at == end && hours >= 0 && hours <= 18 && minutes >= 0 && minutes < 60;
    return isValid ? micros - sign * (hours * 60 + minutes) * 60 * SECOND : NONE;
  }

  /** Reads up to {@code max} digits and sets {@link #digitCount}; −1 if there are none. */
  private long digits(int max) {
    long value = 0;
    for (digitCount = 0; digitCount < max && isDigit(at); digitCount++) {
      value = 10 * value + bytes[at++] - '0';
    }
    return digitCount == 0 ? -1 : value;
  }

  private boolean isDigit(int index) {
    return index < end && bytes[index] >= '0' && bytes[index] <= '9';
  }

  private String word() {
    int from = at;
    while (at < end && (bytes[at] | ' ') >= 'a' && (bytes[at] | ' ') <= 'z') {
      at++;
    }
    return at == from ? "" : new String(bytes, from, at - from, UTF_8).toLowerCase(Locale.ROOT);
  }

  private boolean skip(String characters) {
    int from = at;
    while (at < end && characters.indexOf(bytes[at]) >= 0) {
      at++;
    }
    return at > from;
  }

  private boolean skipBeforeDigit(String characters) {
    boolean isThere = isDigit(at + 1) && characters.indexOf(bytes[at]) >= 0;
    at += isThere ? 1 : 0;
    return isThere;
  }
}
