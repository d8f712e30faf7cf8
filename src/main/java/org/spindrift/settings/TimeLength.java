package org.spindrift.settings;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A length of time, such as 10 minutes or 3 months.
 *
 * @param micros for months, their mean length in the Gregorian calendar
 * @param months 0 if the length is fixed
 */
public record TimeLength(double micros, int months) {
  public static final long SECOND = 1_000_000;
  public static final long MINUTE = 60 * SECOND;
  public static final long HOUR = 60 * MINUTE;
  public static final long DAY = 24 * HOUR;
  public static final long MEAN_MONTH = 2_629_746 * SECOND;

  /** Dates further than this from 1970 are refused, so that sums of them cannot overflow. */
  public static final long FURTHEST_DATE = 1_000_000_000_000_000_000L;

  private static final double LONGEST = 10_000.0 * 12 * MEAN_MONTH;
  private static final Pattern COUNTED = Pattern.compile("([-+.0-9eE]++) *+([a-zA-Zµ_]++)");
  private static final Map<String, TimeLength> UNITS = new HashMap<>();

  static {
    define(1e-3, 0, "nanosecond nano nsec", "ns");
    define(1, 0, "microsecond micro usec", "us µs");
    define(1000, 0, "millisecond milli msec", "ms");
    define(SECOND, 0, "second sec", "s");
    define(MINUTE, 0, "minute min", "m");
    define(HOUR, 0, "hour hr", "h");
    define(DAY, 0, "day", "d");
    define(7 * DAY, 0, "week", "wk");
    define(365 * DAY, 0, "common_year", "365_day");
    define(MEAN_MONTH, 1, "month", "mon");
    define(3 * MEAN_MONTH, 3, "quarter", "qtr");
    define(12 * MEAN_MONTH, 12, "year yr", "y");
  }

  private static void define(double micros, int months, String nouns, String symbols) {
    String words = nouns + " " + nouns.replace(" ", "s ") + "s " + symbols;
    List.of(words.split(" ")).forEach(word -> UNITS.put(word, new TimeLength(micros, months)));
  }

  /** The unit that a word such as "hours" names, in any case. A file's "m" is not minutes. */
  public static Optional<TimeLength> unit(String word) {
    String lower = word.toLowerCase(Locale.ROOT);
    return lower.equals("m") ? Optional.empty() : Optional.ofNullable(UNITS.get(lower));
  }

  /** Empty unless the text is at least a microsecond, or a whole number of months. */
  public static Optional<TimeLength> parse(String text) {
    Matcher parts = COUNTED.matcher(text.strip());
    TimeLength unit = parts.matches() ? UNITS.get(parts.group(2)) : null;
    if (unit == null) {
      return Optional.empty();
    }
    double count = TextValues.number(parts.group(1));
    double micros = Math.rint(count * unit.micros);
    double months = count * unit.months;
    return micros >= 1 && micros <= LONGEST && months == Math.rint(months)
        ? Optional.of(new TimeLength(micros, (int) months))
        : Optional.empty();
  }

  public static TimeLength read(Section section, String key) {
    String wanted = "a length of time, as 1 day, 10 minutes or a whole number of months or years";
    return parse(section.text(key)).orElseThrow(() -> section.wrong(key, wanted));
  }

  public boolean isFixed() {
    return months == 0;
  }
}
