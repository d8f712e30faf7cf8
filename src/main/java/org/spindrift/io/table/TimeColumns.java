package org.spindrift.io.table;

import java.time.DateTimeException;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.spindrift.io.table.TimeFormat.Keyword;
import org.spindrift.io.time.CfCalendar;
import org.spindrift.io.time.TimeBase;
import org.spindrift.settings.InputException;
import org.spindrift.settings.InputWarnings;
import org.spindrift.settings.TextValues;
import org.spindrift.settings.TimeLength;

/** Reads the times of a table, which must be of one kind in all its files. */
final class TimeColumns {
  static final List<String> USUAL_NAMES = List.of("time", "datetime", "timestamp", "date");

  private final TableRequest.Time request;
  private final List<String> otherUses;
  private final DateParser dates;
  private final UnlistedClock unlisted;
  private final Durations durations = new Durations();
  private int[] columns = {};

  /** Rows that have places come in long runs of one time, whose text is parsed once. */
  private final boolean hasRuns;

  private final Cell lastText = new Cell();
  private long lastTime;

  /** The listed columns but the first, for where that one is a whole date. */
  private @Nullable ClockColumns listedClock;

  private Optional<OmittedTimePart> omitted = Optional.empty();
  private @Nullable Boolean isDated;
  private @Nullable InputException ambiguity;
  private @Nullable InputException shortYear;
  private @Nullable CfCalendar calendar;

  /** Whether the file says which its times are, so that no other column is a part of them. */
  private boolean isDeclared;

  private TimeBase asNumbers = TimeBase.ROWS;

  /** The most decimals of the numbers that count from a date, or −1 if there were none. */
  private int decimals = -1;

  /** Whether any time has been put in its zone already. */
  private boolean sawZonedDate;

  /** Thrown when a row shows that the earlier ones were read in the wrong notation. */
  static final class RereadException extends RuntimeException {}

  TimeColumns(TableRequest table) {
    request = table.time();
    hasRuns = !table.places().columns().isEmpty();
    otherUses =
        Stream.of(
                table.pivot().isEmpty() ? table.columns() : table.pivot(),
                table.errors().columns(),
                table.quality().columns(),
                table.groupBy(),
                table.places().all())
            .flatMap(List::stream)
            .toList();
    dates = new DateParser(request.zone());
    dates.isMonthFirst = request.format() == Keyword.MONTH_FIRST;
    unlisted = new UnlistedClock(request, this::forgetClock);
  }

  private void forgetClock() {
    dates.forgetTimesOfDay();
    isDated = null;
    sawZonedDate = false;
  }

  /** Comes before the columns are found. */
  void beginFile(RowCursor row) {
    isDeclared = row.calendar().isPresent() && request.columns() == null;
  }

  /** Comes after they are selected. */
  void takeCalendar(RowCursor row) {
    CfCalendar own = row.calendar().orElse(CfCalendar.PROLEPTIC_GREGORIAN);
    CfCalendar earlier = calendar == null ? own : calendar;
    calendar =
        earlier
            .common(own)
            .orElseThrow(
                () ->
                    row.header()
                        .error(
                            "its calendar is %s, and an earlier file's %s; name files of one"
                                + " calendar",
                            own, earlier));
  }

  /** Finds the columns in the next file, given how many of its columns may hold times or values. */
  int[] begin(Header header, int candidates) {
    List<String> names =
        request.columns() != null ? request.columns() : usualName(header, candidates);
    return begin(
        header, header.find(isComplete() ? names.subList(0, names.size() - 1) : names, "time"));
  }

  /** Whether the list of columns ends in none, so that no others are looked for. */
  private boolean isComplete() {
    List<String> names = request.columns();
    return names != null && names.size() > 1 && names.get(names.size() - 1).equals("none");
  }

  /** Takes these columns of the next file. Returns them, and those of a time of day beside them. */
  int[] begin(Header header, int[] listed) {
    columns = listed;
    lastText.to = 0;
    if (listed.length == 0) {
      return columns;
    }
    IntPredicate isFree = i -> !isComplete() && !isDeclared && isFree(header, listed, i);
    if (listed.length > 1 && request.format() instanceof Keyword) {
      columns = ClockColumns.withParts(header, listed, isFree);
    }
    String first = header.names().get(columns[0]);
    String second = header.names().get(columns[Math.min(1, columns.length - 1)]);
    dates.isJoined = columns.length > 1;
    dates.isOrdinal =
        dates.isJoined && second.matches("(?is).*(doy|jul|yday|jday|day.?of.?y).*|day");
    dates.isYearFirst =
        request.format() == Keyword.YEAR_FIRST
            || (dates.isJoined && first.matches("(?i)#?(y+|yr|year)"));
    listedClock =
        dates.isJoined
            ? new ClockColumns(header, Arrays.copyOfRange(columns, 1, columns.length))
            : null;
    asNumbers =
        TimeBase.numbers(
            first.isEmpty() ? "time" : first,
            request.format() instanceof TimeFormat.Elapsed own
                ? own.unit()
                : header.unit(columns[0]));
    omitted = OmittedTimePart.find(header, columns, isFree);
    int[] beside =
        unlisted.begin(header, columns, i -> isFree.test(i) && isFree(header, columns, i));
    return IntStream.concat(IntStream.of(columns), IntStream.of(beside)).toArray();
  }

  private boolean isFree(Header header, int[] taken, int column) {
    String written = header.names().get(column);
    String number = String.valueOf(column + 1);
    return IntStream.of(taken).noneMatch(each -> each == column)
        && otherUses.stream()
            .noneMatch(name -> Header.hasName(written, name) || name.equals(number));
  }

  private List<String> usualName(Header header, int candidates) {
    if (header.matches("date").length == 1 && header.matches("time").length == 1) {
      if (!unlisted.mayExist()) {
        throw UnlistedClock.dateAndTime(header);
      }
      return List.of("date");
    }
    for (String name : USUAL_NAMES) {
      if (header.matches(name).length > 0) {
        return List.of(name);
      }
    }
    if (candidates > 1) {
      throw header.error(
          "there is no column 'time'; set time from the table's columns, which are %s, or time ="
              + " none to count the rows",
          header.quotedNames());
    }
    return List.of();
  }

  boolean isDated() {
    return Boolean.TRUE.equals(isDated);
  }

  long read(RowCursor row, NumberParser numbers) {
    Cell cell = row.cells[columns[0]];
    if (!hasRuns || columns.length > 1 || cell.type != Cell.Type.TEXT || unlisted.isInUse()) {
      return readAnew(row, numbers);
    }
    if (cell.isEmpty()
        || !Arrays.equals(cell.bytes, cell.from, cell.to, lastText.bytes, 0, lastText.to)) {
      lastTime = readAnew(row, numbers);
      lastText.to = 0;
      lastText.append(cell, false);
    }
    return lastTime;
  }

  private long readAnew(RowCursor row, NumberParser numbers) {
    for (int column : columns) {
      if (row.cells[column].isEmpty()) {
        throw row.error(column, "is not a time; give every row one, or remove the row");
      }
    }
    try {
      long time = unlisted.isInUse() ? withUnlistedClock(row, numbers) : parse(row, numbers);
      if (ambiguity == null && dates.sawEitherOrder) {
        ambiguity =
            error(
                row,
                "may have the day or the month first; set time-format = day-first or month-first");
      }
      if (shortYear == null && dates.years.sawAny()) {
        shortYear =
            error(
                row, "may have the year first or last; set time-format = day-first or year-first");
      }
      return time;
    } catch (DateTimeException e) {
      throw error(row, String.valueOf(e.getMessage()));
    }
  }

  private InputException error(RowCursor row, String complaint) {
    return row.header().cellError(row.line, columns[0], row.join(columns).toString(), complaint);
  }

  private long withUnlistedClock(RowCursor row, NumberParser numbers) {
    long clock = unlisted.read(row, numbers, dates);
    long micros = onDate(row.join(columns), clock, numbers);
    rereadIfMonthIsFirst();
    if (dates.sawTwoClocks || (micros == DateParser.NONE && isDated == null)) {
      throw unlisted.abandon(row.header(), dates.sawTwoClocks);
    }
    isDated = true;
    sawZonedDate = true;
    return checked(micros);
  }

  private long parse(RowCursor row, NumberParser numbers) {
    TimeFormat format = request.format();
    Cell first = row.cells[columns[0]];
    if (isDated == null) {
      boolean isNumber = !Double.isNaN(numbers.number(columns[0])) || Durations.matches(first);
      isDated =
          format != Keyword.NUMBER
              && !(format instanceof TimeFormat.Elapsed)
              && (format != Keyword.AUTO || columns.length > 1 || !isNumber);
    }
    if (!isDated) {
      double number = columns.length > 1 ? Double.NaN : numbers.number(columns[0]);
      return TextValues.orderOf(
          Double.isNaN(number)
              ? durations.seconds(row.join(columns), row.header())
              : durations.plain(number));
    }
    if (listedClock == null) {
      if (format instanceof TimeFormat.Since since && !first.isTimestamp()) {
        double number = durations.plain(numbers.number(columns[0]));
        decimals = RoundedSerials.decimals(number, Math.max(0, decimals));
        return since.micros(number);
      }
      sawZonedDate = true;
      return checked(date(first, numbers));
    }
    // Joined to the hours, a date's own 00:00 would take them for seconds.
    boolean isWhole =
        format instanceof TimeFormat.Since
            || (format instanceof Keyword && (first.type == Cell.Type.INSTANT || first.has(':')));
    long micros = isWhole ? DateParser.NONE : date(row.join(columns), numbers);
    if (micros == DateParser.NONE) {
      long clock = listedClock.read(row, numbers, dates);
      micros = clock == DateParser.NONE ? clock : onDate(first, clock, numbers);
    }
    return checked(dates.sawTwoClocks ? DateParser.NONE : micros);
  }

  private long onDate(Cell date, long clock, NumberParser numbers) {
    dates.timeOfDay = clock;
    try {
      return date(date, numbers);
    } finally {
      dates.timeOfDay = DateParser.NONE;
    }
  }

  private long date(Cell cell, NumberParser numbers) {
    if (cell.isTimestamp()) {
      if (Math.abs(cell.micros) > TimeLength.FURTHEST_DATE) {
        throw new DateTimeException("is more than 30,000 years from 1970; check its unit");
      }
      return cell.type == Cell.Type.INSTANT
          ? dates.withTimeOfDay(cell.micros)
          : dates.local(cell.micros);
    }
    if (request.format() instanceof TimeFormat.Since since) {
      long micros = since.micros(durations.plain(numbers.number(columns[0])));
      return since.hasZone() ? dates.withTimeOfDay(micros) : dates.local(micros);
    }
    if (request.format() instanceof DatePattern pattern) {
      return pattern.parse(cell.toString(), dates);
    }
    long micros = dates.parse(cell.asText());
    // pandas writes the year 2021 as 2021.0 from a column of floats.
    return micros == DateParser.NONE
        ? dates.parse(Cell.of(cell.toString().replaceAll("(?<![^ ])([0-9]++)\\.0++(?![^ ])", "$1")))
        : micros;
  }

  private void rereadIfMonthIsFirst() {
    boolean isProven = dates.sawMonthFirst && !dates.sawDayFirst;
    if (request.format() == Keyword.AUTO && isProven && !dates.isMonthFirst) {
      dates.isMonthFirst = true;
      throw new RereadException();
    }
  }

  /** Acts on what the last date has shown. */
  private long checked(long micros) {
    TimeFormat format = request.format();
    rereadIfMonthIsFirst();
    if (dates.sawPackedClock && dates.sawBareHour && !dates.isClockPacked) {
      dates.isClockPacked = true;
      throw new RereadException();
    }
    if (micros == DateParser.NONE) {
      throw new DateTimeException(
          format instanceof Keyword
              ? "is not a time; write it as 2020-03-04T12:00:00Z, list all its columns in time, or"
                  + " set time-format, as \"dd/MM/yy HH:mm\""
              : "is not a date in the given time-format; mend one of them");
    }
    if (dates.sawOffset && dates.sawNoZone && request.zone() == null) {
      throw new DateTimeException(
          "is among times with and without a zone; set time-zone for those without");
    }
    return micros;
  }

  /** Settles what only all the rows together can show, and says what the times are. */
  TimeBase finish(RowBuffer buffer) {
    if (columns.length == 0) {
      return TimeBase.ROWS;
    }
    unlisted.finish(buffer);
    if (request.format() == Keyword.AUTO) {
      if (ambiguity != null && !dates.sawDayFirst && !dates.sawMonthFirst) {
        throw ambiguity;
      }
      if (shortYear != null && dates.years.mayComeFirst() && !dates.isMonthFirst) {
        throw shortYear;
      }
    }
    if (dates.years.joinCenturies()) {
      throw new RereadException();
    }
    try {
      convertNumbers(buffer);
    } catch (DateTimeException e) {
      throw new InputException(buffer.place(0) + ": one of the times " + e.getMessage());
    }
    ZoneId zone = request.zone();
    if (isDated() && zone != null) {
      RepeatedHour.resolve(buffer, zone);
    }
    if (dates.years.isCenturyInDoubt()) {
      InputWarnings.add(
          "%s: years of two digits are read as up to 2068, by any time-format; write four digits if"
              + " these are of the last century.",
          buffer.place(0));
    }
    unlisted.warning().ifPresent(InputWarnings::add);
    omitted.ifPresent(part -> part.warnIfNeeded(buffer, isDated()));
    return isDated() ? TimeBase.dates(Objects.requireNonNull(calendar)) : durations.base(asNumbers);
  }

  private void convertNumbers(RowBuffer buffer) {
    long[] times = buffer.times;
    if (request.format() instanceof TimeFormat.Since since && decimals >= 0) {
      if (sawZonedDate && request.zone() != null) {
        throw new DateTimeException("is a timestamp among numbers; write all times alike");
      }
      RoundedSerials.restore(times, since.unit().micros() / Math.pow(10, decimals));
      if (!since.hasZone()) {
        Arrays.setAll(times, row -> dates.local(times[row]));
      }
    } else if (request.format() == Keyword.AUTO && !isDated() && !durations.sawAny()) {
      isDated = CompactDates.convert(times, dates, buffer::place);
    }
  }
}
