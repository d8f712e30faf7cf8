package org.spindrift.io.table;

import static org.spindrift.settings.TimeLength.DAY;
import static org.spindrift.settings.TimeLength.HOUR;
import static org.spindrift.settings.TimeLength.SECOND;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.spindrift.settings.TimeLength;

/** The columns that hold the time of day beside a date: a clock, or hours and their parts. */
final class ClockColumns {
  private static final String ZONE = "(utc|gmt|lst|ltc|local|[ecmp][sd]t|cet)?";
  private static final String HOURS =
      "hour|hr|hh|he|hourending|hourbeginning|hourofday|heure|hora|stunde|ora|uur";
  private static final String PACKED = "hhmm|hrmn|hourmin|hourminute|hhmmss";
  private static final Pattern USUAL =
      Pattern.compile(
          ZONE + "(" + HOURS + "|" + PACKED + "|time|clock|timeofday|uhrzeit|zeit)" + ZONE);
  private static final Pattern POSSIBLE =
      Pattern.compile(
          "(obs|observation|sample|reading|start|end|day)(hour|time)|hour.*|.*hhmm|hrs|h|tod");
  private static final Pattern MINUTES = Pattern.compile("minutes?|mins?|mn|mi|mm");
  private static final Pattern SECONDS = Pattern.compile("seconds?|secs?|ss");

  final int[] columns;

  /** Whether the name leaves little doubt that this is the row's time of day. */
  final boolean hasUsualName;

  private final boolean countsHours;
  private final boolean isPacked;
  private final Optional<TimeLength> unit;

  ClockColumns(Header header, int[] columns) {
    this.columns = columns;
    String name = plainName(header, columns[0]);
    hasUsualName = USUAL.matcher(name).matches();
    isPacked = (name + header.unit(columns[0])).matches("(?is).*(hhmm|hrmn).*");
    countsHours = !isPacked && name.matches(ZONE + "(" + HOURS + "|hours)" + ZONE);
    unit = TimeLength.unit(header.unit(columns[0])).filter(TimeLength::isFixed);
  }

  /** Looks among the free columns, by name. */
  static Optional<ClockColumns> find(Header header, IntPredicate isFree) {
    return IntStream.concat(named(header, USUAL, isFree), named(header, POSSIBLE, isFree))
        .mapToObj(first -> new ClockColumns(header, withParts(header, new int[] {first}, isFree)))
        .findFirst();
  }

  /** Adds the minutes and seconds that follow a last column of hours or minutes. */
  static int[] withParts(Header header, int[] columns, IntPredicate isFree) {
    int end = columns[columns.length - 1] + 1;
    Pattern previous = Pattern.compile(HOURS);
    int next = end;
    for (Pattern part : List.of(MINUTES, SECONDS)) {
      if (next < header.names().size()
          && isFree.test(next)
          && previous.matcher(plainName(header, next - 1)).matches()
          && part.matcher(plainName(header, next)).matches()) {
        next++;
      }
      previous = part;
    }
    return IntStream.concat(IntStream.of(columns), IntStream.range(end, next)).toArray();
  }

  private static IntStream named(Header header, Pattern names, IntPredicate isFree) {
    return IntStream.range(0, header.names().size())
        .filter(i -> names.matcher(plainName(header, i)).matches() && isFree.test(i));
  }

  /** The letters, without a unit in brackets. */
  private static String plainName(Header header, int column) {
    String name = header.names().get(column).toLowerCase(Locale.ROOT);
    return name.length() > 60 ? "" : name.replaceAll("[(\\[].*|[^a-z]", "");
  }

  /** Microseconds since midnight, or NONE. */
  long read(RowCursor row, NumberParser numbers, DateParser dates) {
    Cell cell = row.join(columns);
    if (cell.isTimestamp()) {
      // Spreadsheets and Parquet put a bare time of day on their first date.
      long day = Math.floorDiv(cell.micros, DAY);
      return day == 0 || (day >= -25_569 && day <= -25_567)
          ? cell.micros - day * DAY
          : DateParser.NONE;
    }
    double number = columns.length == 1 && !isPacked ? numbers.number(columns[0]) : Double.NaN;
    if (Double.isNaN(number) || (unit.isEmpty() && number == Math.rint(number))) {
      dates.isClockPacked |= isPacked;
      // pandas writes whole hours as 5.0 if any is missing.
      boolean isFloat =
          !Double.isNaN(number) && cell.length() > 2 && cell.toString().matches(".*[.,]0++");
      return dates.parseTimeOfDay(isFloat ? Cell.of(Long.toString((long) number)) : cell.asText());
    }
    // 12.30 may be half past twelve, so only quarters are taken as decimal hours.
    double length = unit.map(TimeLength::micros).orElse((double) (countsHours ? HOUR : DAY));
    boolean isValid = unit.isPresent() || !countsHours || number * 4 % 1 == 0;
    double micros = number * length;
    long resolution = length > SECOND ? SECOND : 1;
    return isValid && micros >= 0 && micros <= DAY
        ? Math.round(micros / (double) resolution) * resolution
        : DateParser.NONE;
  }
}
