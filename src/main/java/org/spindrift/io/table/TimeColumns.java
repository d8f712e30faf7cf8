package org.spindrift.io.table;

import java.time.DateTimeException;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.spindrift.io.table.TimeFormat.Keyword;
import org.spindrift.settings.InputException;
import org.spindrift.settings.TextValues;

/** Reads the times of a table, which must be of one kind in all its files. */
final class TimeColumns {
  static final List<String> USUAL_NAMES = List.of("time", "datetime", "timestamp", "date");

  private final TableRequest.Time request;
  private final DateParser dates;
  private int[] columns = {};
  private @Nullable Boolean isDated;
  private @Nullable InputException ambiguity;

  /** Thrown when a row shows that the earlier ones were read in the wrong notation. */
  static final class RereadException extends RuntimeException {}

  TimeColumns(TableRequest.Time request) {
    this.request = request;
    dates = new DateParser(request.zone());
    dates.isMonthFirst = request.format() == Keyword.MONTH_FIRST;
  }

  /** Finds the columns in the next file, given how many of its columns may hold times or values. */
  int[] begin(Header header, int candidates) {
    List<String> names = request.columns();
    return begin(
        header, header.find(names != null ? names : usualName(header, candidates), "time"));
  }

  /** Takes these columns of the next file. */
  int[] begin(Header header, int[] found) {
    columns = found;
    dates.isJoined = columns.length > 1;
    dates.isOrdinal =
        columns.length > 1
            && header.names().get(columns[1]).matches("(?i).*(doy|jul|yday|jday|day.?of.?y).*|day");
    return columns;
  }

  private static List<String> usualName(Header header, int candidates) {
    if (header.matches("date").length == 1 && header.matches("time").length == 1) {
      throw header.error(
          "there are columns date and time; set time = [date, time] if they belong together, or"
              + " name one of them");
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
    for (int column : columns) {
      if (row.cells[column].isEmpty()) {
        throw row.error(column, "is not a time; give every row one, or remove the row");
      }
    }
    Cell cell = row.join(columns);
    try {
      long time = parse(cell, numbers);
      if (ambiguity == null && dates.sawEitherOrder) {
        String complaint =
            "may have the day or the month first; set time-format = day-first or month-first";
        ambiguity = row.header().cellError(row.line, columns[0], cell.toString(), complaint);
      }
      return time;
    } catch (DateTimeException e) {
      throw row.header()
          .cellError(row.line, columns[0], cell.toString(), String.valueOf(e.getMessage()));
    }
  }

  private long parse(Cell cell, NumberParser numbers) {
    TimeFormat format = request.format();
    boolean isTimestamp = cell.type == Cell.Type.INSTANT || cell.type == Cell.Type.LOCAL_TIME;
    if (isDated == null) {
      isDated =
          format != Keyword.NUMBER
              && (format != Keyword.AUTO
                  || columns.length > 1
                  || Double.isNaN(numbers.number(columns[0])));
    }
    if (!isDated || (format instanceof TimeFormat.Since && !isTimestamp)) {
      double number = columns.length > 1 ? Double.NaN : numbers.number(columns[0]);
      if (Double.isNaN(number)) {
        throw new DateTimeException(
            "is not a time like the others; write all times as numbers, or all as dates");
      }
      return format instanceof TimeFormat.Since since
          ? sinceOrigin(number, since)
          : TextValues.orderOf(number);
    }
    if (isTimestamp) {
      return cell.type == Cell.Type.INSTANT ? cell.micros : dates.local(cell.micros);
    }
    long micros =
        format instanceof TimeFormat.DatePattern pattern
            ? pattern.parse(cell.toString(), dates)
            : dates.parse(cell.asText());
    boolean provesMonthFirst = dates.sawMonthFirst && !dates.sawDayFirst;
    if (format == Keyword.AUTO && provesMonthFirst && !dates.isMonthFirst) {
      dates.isMonthFirst = true;
      throw new RereadException();
    }
    if (dates.sawPackedClock && dates.sawBareHour && !dates.isClockPacked) {
      dates.isClockPacked = true;
      throw new RereadException();
    }
    if (micros == DateParser.NONE && format instanceof Keyword) {
      micros = dates.parse(Cell.of(cell.toString()));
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

  private long sinceOrigin(double number, TimeFormat.Since since) {
    if (Math.abs(number) * since.unit() > 1e18) {
      throw new DateTimeException(
          "is too far from the date that time-format counts from; check its unit");
    }
    // A day's fraction, as a spreadsheet prints it, is good to a millisecond at best.
    long resolution = since.unit() > DateParser.SECOND ? 1000 : 1;
    double whole = Math.floor(number);
    long fraction = Math.round((number - whole) * since.unit() / resolution) * resolution;
    return dates.local(since.origin() + ((long) whole) * since.unit() + fraction);
  }

  /** Throws if day and month stayed ambiguous, and converts numbers that all spell dates. */
  void finish(long[] times, IntFunction<String> place) {
    if (request.format() != Keyword.AUTO || columns.length == 0) {
      return;
    }
    if (ambiguity != null && !dates.sawDayFirst && !dates.sawMonthFirst) {
      throw ambiguity;
    }
    if (!isDated()) {
      try {
        isDated = CompactDates.convert(times, dates, place);
      } catch (DateTimeException e) {
        throw new InputException(place.apply(0) + ": one of the times " + e.getMessage());
      }
    }
  }
}
