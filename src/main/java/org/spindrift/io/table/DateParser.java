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

  /** Whether 20/03/04 is in 2020. */
  boolean isYearFirst;

  /** From another column, to be added to a date; otherwise {@link #NONE}. */
  long timeOfDay = NONE;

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
  boolean sawTwoClocks;
  final TwoDigitYears years = new TwoDigitYears();

  private final @Nullable ZoneId zone;
  private byte[] bytes = {};
  private int at;
  private int end;
  private int digitCount;

  // Most rows are of the same month as the one before.
  private long lastMonth;
  private long lastMonthStart;
  private int lastMonthLength;

  /** What the zone that is written beside {@link #timeOfDay} is ahead of UTC, or NONE. */
  private long clockOffset = NONE;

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
    long plain = isOrdinal ? NONE : readIsoDateAndTime();
    if (plain != NONE) {
      return applyZone(plain);
    }
    long day = readDate();
    long clock = day == NONE ? NONE : readTimeOfDay();
    return clock == NONE ? NONE : applyZone(day * DAY + clock);
  }

  /** Reads a cell that has only a time of day, and perhaps a zone: microseconds, or NONE. */
  long parseTimeOfDay(Cell cell) {
    bytes = cell.bytes;
    at = cell.from;
    end = cell.to;
    boolean wasJoined = isJoined;
    isJoined = true;
    long clock = isDigit(at) ? readTimeOfDay() : NONE;
    isJoined = wasJoined;
    boolean hasZone = clock != NONE && at < end;
    clockOffset = hasZone ? readOffset() : NONE;
    return hasZone && clockOffset == NONE ? NONE : clock;
  }

  /** Forgets what a column that was taken for the time of day has shown. */
  void forgetTimesOfDay() {
    isClockPacked = false;
    sawBareHour = false;
    sawPackedClock = false;
    sawTwoClocks = false;
    sawOffset = false;
    sawNoZone = false;
  }

  /** Adds the time of day from another column, if there is one, to a time as it is written. */
  long withTimeOfDay(long shown) {
    if (timeOfDay == NONE) {
      return shown;
    }
    sawTwoClocks |= shown % DAY != 0;
    return shown + timeOfDay;
  }

  /**
   * Converts a time without a zone from the configured zone to UTC. One that occurs twice is left
   * for {@link RepeatedHour}.
   */
  long local(long written) {
    long micros = withTimeOfDay(written);
    if (timeOfDay != NONE && clockOffset != NONE) {
      return micros - clockOffset;
    }
    sawNoZone = true;
    if (zone == null || sawTwoClocks) {
      return micros;
    }
    var local = LocalDateTime.ofEpochSecond(Math.floorDiv(micros, SECOND), 0, ZoneOffset.UTC);
    List<ZoneOffset> offsets = zone.getRules().getValidOffsets(local);
    if (offsets.isEmpty() && micros % DAY == 0) {
      // Where the clocks skip midnight, a date still has a beginning.
      return local.atZone(zone).toEpochSecond() * SECOND;
    }
    if (offsets.isEmpty()) {
      throw new DateTimeException(
          "occurs never in %s, where the clocks change; write its offset, or give a fixed time-zone such as \"+01:00\""
              .formatted(zone));
    }
    long mark = offsets.size() > 1 ? RepeatedHour.MARK : 0;
    return micros - offsets.get(0).getTotalSeconds() * SECOND + mark;
  }

  /** Days since 1970, or {@link #NONE}. */
  private long day(long year, long month, long day) {
    if (year < 0 || year > 9999 || month < 1 || month > 12) {
      return NONE;
    }
    if (12 * year + month != lastMonth) {
      LocalDate first = LocalDate.of((int) year, (int) month, 1);
      lastMonth = 12 * year + month;
      lastMonthStart = first.toEpochDay();
      lastMonthLength = first.lengthOfMonth();
    }
    return day >= 1 && day <= lastMonthLength ? lastMonthStart + day - 1 : NONE;
  }

  /** Reads the date, as days since 1970. */
  private long readDate() {
    long first = digits(8);
    if (digitCount == 8) {
      return day(first / 10_000, first / 100 % 100, first % 100);
    }
    if (digitCount == 0) {
      return readFromMonthName();
    }
    int firstDigits = digitCount;
    int separator = at < end ? bytes[at] : 0;
    boolean isDotted = separator == '.';
    boolean isParted = skip("-/. ");
    if (firstDigits == 4 || (firstDigits <= 2 && isYearFirst)) {
      return readAfterYear(firstDigits == 4 ? first : years.full((int) first), isParted, isDotted);
    }
    long second = digits(4);
    if (digitCount == 4) {
      return at == end && isParted && !isDotted ? day(second, first, 1) : NONE;
    }
    boolean isNamed = digitCount == 0;
    second = isNamed ? monthName() : second;
    // Between spaces, two digits may as well be an hour.
    long year = skip("-/. ,") || isNamed ? year(isNamed || separator != ' ' || isJoined) : -1;
    if (isNamed || year < 0) {
      return day(year, second, first);
    }
    if (digitCount == 2 && firstDigits == 2) {
      years.noteEnds(first, year % 100, separator);
    }
    // Nobody writes 03.04.2020 for March.
    sawDayFirst |= first > 12 || (isDotted && second <= 12 && !isMonthFirst);
    sawMonthFirst |= second > 12 && first <= 12;
    sawEitherOrder |= first != second;
    return isMonthFirst ? day(year, first, second) : day(year, second, first);
  }

  /** March 14, 2020, or March 2020. */
  private long readFromMonthName() {
    long month = monthName();
    long number = skip(" -/.") ? digits(4) : -1;
    if (digitCount == 4 && at == end) {
      return day(number, month, 1);
    }
    return skip(" -/,") ? day(year(true), month, number) : NONE;
  }

  /** A month and its day, a day of the year, a month, or a period as in 2020Q2 and 2020M03. */
  private long readAfterYear(long year, boolean isParted, boolean isDotted) {
    boolean isQuarter = skipBeforeDigit("Qq");
    if (isQuarter || skipBeforeDigit("Mm")) {
      long period = digits(2);
      return at == end ? day(year, isQuarter ? 3 * period - 2 : period, 1) : NONE;
    }
    if (!isParted) {
      return NONE;
    }
    long second = digits(3);
    if (isOrdinal || digitCount == 3) {
      return second >= 1 && second <= Year.of((int) year).length()
          ? day(year, 1, 1) + second - 1
          : NONE;
    }
    second = digitCount == 0 ? monthName() : second;
    return at == end && !isDotted
        ? day(year, second, 1)
        : skip("-/. ") ? day(year, second, digits(2)) : NONE;
  }

  private long year(boolean mayBeShort) {
    long year = digits(5);
    boolean isShort = mayBeShort && digitCount == 2 && (at == end || bytes[at] != ':');
    return isShort ? years.full((int) year) : digitCount == 4 ? year : -1;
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
    long offset = readOffset();
    return offset == NONE ? NONE : withTimeOfDay(micros) - offset;
  }

  /** Reads a zone up to the end of the cell: the microseconds that it is ahead of UTC, or NONE. */
  private long readOffset() {
    skip(" ");
    if (at + 1 == end && (bytes[at] | ' ') == 'z') {
      return 0;
    }
    String word = word();
    if (!(word.isEmpty() || word.equals("utc") || word.equals("gmt"))) {
      return NONE;
    }
    if (at == end) {
      return word.isEmpty() ? NONE : 0;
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
    return isValid ? sign * (hours * 60 + minutes) * 60 * SECOND : NONE;
  }

  /** Reads up to {@code max} digits and sets {@link #digitCount}; −1 if there are none. */
  /** Reads 2020-03-04T12:00:00 by its fixed places, since most long tables have that form. */
  private long readIsoDateAndTime() {
    int after = at + 19;
    boolean hasForm =
        (after == end || (after < end && (bytes[after] == 'Z' || bytes[after] == '+')))
            && bytes[at + 4] == '-'
            && bytes[at + 7] == '-'
            && (bytes[at + 10] == 'T' || bytes[at + 10] == ' ')
            && bytes[at + 13] == ':'
            && bytes[at + 16] == ':';
    if (!hasForm) {
      return NONE;
    }
    int century = pair(0);
    int year = pair(2);
    int month = pair(5);
    int dayOfMonth = pair(8);
    int hour = pair(11);
    int minute = pair(14);
    int second = pair(17);
    if ((century | year | month | dayOfMonth | hour | minute | second) < 0
        || hour > 23
        || minute > 59
        || second > 59) {
      return NONE;
    }
    long day = day(100L * century + year, month, dayOfMonth);
    if (day == NONE) {
      return NONE;
    }
    at = after;
    return day * DAY + ((hour * 60L + minute) * 60 + second) * SECOND;
  }

  /** The two digits at this offset, or −1. */
  private int pair(int offset) {
    int tens = bytes[at + offset] - '0';
    int ones = bytes[at + offset + 1] - '0';
    return (tens | ones | (9 - tens) | (9 - ones)) < 0 ? -1 : 10 * tens + ones;
  }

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
