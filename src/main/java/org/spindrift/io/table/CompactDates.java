package org.spindrift.io.table;

import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.spindrift.settings.InputException;
import org.spindrift.settings.TextValues;

/** Decides whether times such as 20071003 are dates or numbers, from all the times of a table. */
final class CompactDates {
  private static final int FIRST_YEAR = 1700;
  private static final int LAST_YEAR = 2200;

  private final DateParser parser = new DateParser(null);
  private final Cell digits = new Cell();
  private final int length;
  private final double yearUnit;

  private CompactDates(int length) {
    this.length = length;
    yearUnit = Double.parseDouble("1e" + (length - 4));
  }

  /** Returns whether the numbers are dates, and if so converts them to microseconds in place. */
  static boolean convert(long[] times, DateParser dates, IntFunction<String> place) {
    long first = (long) TextValues.numberOf(times[0]);
    int length = Long.toString(first).length();
    if (length < 6 || length > 14 || (length > 8 && length % 2 == 1)) {
      return false;
    }
    CompactDates form = new CompactDates(length);
    int allowed = length < 8 ? 0 : times.length / 2;
    int[] invalid =
        IntStream.range(0, times.length)
            .filter(row -> form.micros(times[row]) == DateParser.NONE)
            .limit(allowed + 1)
            .toArray();
    if (invalid.length > allowed) {
      return false;
    }
    if (length < 8 && !(length == 6 && skipAsMonthsDo(times))) {
      throw new InputException(
          "%s: the time %d may be a number or a date; set time-format = number or time-format = %s",
          place.apply(0), first, length == 6 ? "yyyyMM" : "yyyyDDD");
    }
    if (invalid.length > 0) {
      throw new InputException(
          "%s: the time %d is no date, though others are; mend it, or set time-format = number",
          place.apply(invalid[0]), (long) TextValues.numberOf(times[invalid[0]]));
    }
    Arrays.setAll(times, row -> dates.local(form.micros(times[row])));
    return true;
  }

  /** Other numbers would not stay within 01 to 12 as they pass from one hundred to the next. */
  private static boolean skipAsMonthsDo(long[] times) {
    long[] numbers = Arrays.stream(times).map(time -> (long) TextValues.numberOf(time)).toArray();
    return Arrays.stream(numbers).anyMatch(number -> number / 100 != numbers[0] / 100)
        && Arrays.stream(numbers).map(number -> number % 100).distinct().limit(3).count() == 3;
  }

  /** The date that a number spells, or NONE. A yyyyDDD date is only validated. */
  private long micros(long time) {
    double number = TextValues.numberOf(time);
    long whole = (long) number;
    if (number != (double) whole
        || number < FIRST_YEAR * yearUnit
        || number >= (LAST_YEAR + 1) * yearUnit) {
      return DateParser.NONE;
    }
    if (length == 7) {
      return whole % 1000 >= 1 && whole % 1000 <= 366 ? 0 : DateParser.NONE;
    }
    digits.setDigits(length == 6 ? 100 * whole + 1 : whole, false);
    return parser.parse(digits);
  }
}
