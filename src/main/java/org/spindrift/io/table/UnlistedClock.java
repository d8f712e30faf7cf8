package org.spindrift.io.table;

import static org.spindrift.settings.TextValues.quoted;
import static org.spindrift.settings.TimeLength.DAY;
import static org.spindrift.settings.TimeLength.SECOND;

import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import org.spindrift.settings.InputException;

/**
 * A column of hours that stands beside the dates, and that the key time does not list. The table is
 * read with it, and read again without it if the rows show that it is something else.
 */
final class UnlistedClock {
  private final TableRequest.Time request;
  private final Runnable onAbandon;
  private @Nullable ClockColumns clock;
  private @Nullable Header header;
  private boolean isAbandoned;
  private boolean isBesideDate;
  private boolean sawTime;
  private boolean sawColon;
  private @Nullable InputException unreadable;
  private @Nullable String warning;
  private String name = "";
  private String dateNames = "";

  UnlistedClock(TableRequest.Time request, Runnable onAbandon) {
    this.request = request;
    this.onAbandon = onAbandon;
  }

  /** Returns its columns in the next file, if any. */
  int[] begin(Header next, int[] dateColumns, IntPredicate isFree) {
    boolean listsClock =
        dateColumns.length > 3
            || ClockColumns.find(
                    next, i -> dateColumns.length > 1 && i == dateColumns[dateColumns.length - 1])
                .isPresent();
    clock =
        mayExist() && !isAbandoned && !listsClock
            ? ClockColumns.find(next, isFree).orElse(null)
            : null;
    if (clock == null) {
      return new int[0];
    }
    header = next;
    name = next.names().get(clock.columns[0]);
    dateNames = String.join(", ", Arrays.stream(dateColumns).mapToObj(next.names()::get).toList());
    isBesideDate = dateNames.matches("(?is).*(date|day).*");
    return clock.columns;
  }

  boolean mayExist() {
    return request.format() != TimeFormat.Keyword.NUMBER
        && !(request.format() instanceof TimeFormat.Elapsed);
  }

  static InputException dateAndTime(Header header) {
    return header.error(
        "there are columns date and time; set time = [date, time] if they belong together, or"
            + " name one of them");
  }

  boolean isInUse() {
    return clock != null;
  }

  /** A cell that is no time counts as midnight, until it is known whether the column is needed. */
  long read(RowCursor row, NumberParser numbers, DateParser dates) {
    ClockColumns own = Objects.requireNonNull(clock);
    long micros = own.read(row, numbers, dates);
    if (micros != DateParser.NONE) {
      sawTime = true;
      sawColon =
          sawColon || row.cells[own.columns[0]].has(':') || row.cells[own.columns[0]].isTimestamp();
      return micros;
    }
    if (unreadable == null) {
      String complaint =
          "is not a time of day; mend it, or set time = [%s, none] to read dates alone";
      unreadable = row.error(own.columns[0], complaint.formatted(dateNames));
    }
    return 0;
  }

  /** For times that have their own time of day, or are no dates. */
  RuntimeException abandon(Header of, boolean hasOwnClock) {
    if (isTimeBesideDate()) {
      return dateAndTime(of);
    }
    if (!hasOwnClock && isBesideDate && Objects.requireNonNull(clock).hasUsualName) {
      warn(of, "is not");
    }
    isAbandoned = true;
    onAbandon.run();
    return new TimeColumns.RereadException();
  }

  /** Either of them may be the whole time. */
  private boolean isTimeBesideDate() {
    return request.columns() == null && Header.hasName(name, "time");
  }

  /** The column is needed if it tells rows of one date apart, or if nothing speaks against it. */
  void finish(RowBuffer buffer) {
    if (clock == null || header == null) {
      return;
    }
    boolean isPlain =
        clock.hasUsualName && request.columns() == null && (sawColon || !isTimeBesideDate());
    if (!sawTime
        || (unreadable != null && !clock.hasUsualName)
        || !(isPlain || dividesDays(buffer))) {
      throw abandon(header, false);
    }
    if (unreadable != null) {
      throw unreadable;
    }
    if (!clock.hasUsualName) {
      warn(header, "is");
    }
  }

  private void warn(Header of, String verb) {
    warning =
        "%s: column %s %s read as the time of day; set time = [%s, %s] if it is that, or else time = [%s, none]."
            .formatted(of.file(), quoted(name), verb, dateNames, name, dateNames);
  }

  private boolean dividesDays(RowBuffer buffer) {
    ZoneId zone = Objects.requireNonNullElse(request.zone(), ZoneOffset.UTC);
    Map<List<Long>, Long> firstOfDay = new HashMap<>();
    for (int row = 0; row < buffer.rows; row++) {
      long time = RepeatedHour.firstPass(buffer.times[row]);
      var offset = zone.getRules().getOffset(Instant.ofEpochSecond(time / SECOND));
      long day = Math.floorDiv(time + offset.getTotalSeconds() * SECOND, DAY);
      if (firstOfDay.computeIfAbsent(List.of(buffer.series(row), day), key -> time) != time) {
        return true;
      }
    }
    return false;
  }

  Optional<String> warning() {
    return Optional.ofNullable(warning);
  }
}
