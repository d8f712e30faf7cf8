package org.spindrift.io.table;

import java.util.Arrays;
import java.util.function.IntFunction;
import org.spindrift.settings.InputException;
import org.spindrift.settings.TextValues;

/** Decides whether times such as 20071003 are dates or numbers, from all the times of a table. */
final class CompactDates {
  private static final int FIRST_YEAR = 1700;
  private static final int LAST_YEAR = 2200;

  private CompactDates() {}

  /**
   * Converts the numbers to microseconds, in place, if they are dates. Returns whether they were.
   */
  static boolean convert(long[] times, DateParser dates, IntFunction<String> place) {
    long first = (long) TextValues.numberOf(times[0]);
    int length = Long.toString(first).length();
    if (length < 6 || length > 14 || (length > 8 && length % 2 == 1)) {
      return false;
    }
    int valid = 0;
    int invalid = -1;
    for (int row = 0; row < times.length; row++) {
      if (micros(TextValues.numberOf(times[row]), length) != DateParser.NONE) {
        valid++;
      } else if (invalid < 0) {
        invalid = row;
      }
    }
    if (length < 8 && invalid < 0) {
      throw new InputException(
          "%s: the time %d may be a number or a date; set time-format = number or time-format = %s",
          place.apply(0), first, length == 6 ? "yyyyMM" : "yyyyDDD");
    }
    if (length < 8 || 2 * valid < times.length) {
      return false;
    }
    if (invalid >= 0) {
      throw new InputException(
          "%s: the time %d is no date, though others are; mend it, or set time-format = number",
          place.apply(invalid), (long) TextValues.numberOf(times[invalid]));
    }
    Arrays.setAll(times, row -> dates.local(micros(TextValues.numberOf(times[row]), length)));
    return true;
  }

  /**
   * The date that a number of this many digits spells, or NONE. A yyyyDDD date is only validated.
   */
  private static long micros(double number, int length) {
    if (number != Math.rint(number) || number < 0 || number >= 1e14) {
      return DateParser.NONE;
    }
    long digits = (long) number;
    if (length == 7) {
      return isYear(digits / 1000) && digits % 1000 >= 1 && digits % 1000 <= 366
          ? 0
          : DateParser.NONE;
    }
    digits = length == 6 ? 100 * digits + 1 : digits;
    for (int i = Math.max(8, length); i < 14; i += 2) {
      digits = Math.min(digits, 1L << 50) * 100;
    }
    long date = digits / 1_000_000;
    long day =
        isYear(date / 10_000)
            ? DateParser.day(date / 10_000, date / 100 % 100, date % 100)
            : DateParser.NONE;
    long minute = digits / 100 % 100;
    long clock = ((digits / 10_000 % 100 * 60 + minute) * 60 + digits % 100) * DateParser.SECOND;
    return day == DateParser.NONE || minute > 59 || digits % 100 > 59 || clock > DateParser.DAY
        ? DateParser.NONE
        : day * DateParser.DAY + clock;
  }

  private static boolean isYear(long year) {
    return year >= FIRST_YEAR && year <= LAST_YEAR;
  }
}
