package org.spindrift.io.table;

import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.spindrift.settings.InputWarnings;
import org.spindrift.settings.TextValues;

/**
 * A column whose name makes it a part of the time, though the key time leaves it out: the month
 * beside a year, the day beside a month, or the date beside an hour.
 */
record OmittedTimePart(Header header, int column, boolean isDate) {
  static Optional<OmittedTimePart> find(Header header, int[] listed, IntPredicate isFree) {
    String last = header.names().get(listed[listed.length - 1]);
    boolean isClock = listed.length == 1 && new ClockColumns(header, listed).hasUsualName;
    String wanted =
        isClock
            ? "(.*[^a-z])?(date|datum|day|doy)([^a-z].*)?"
            : last.matches("(?i)y+|yr|year")
                ? "month|mon|mo|mm|quarter|week|doy|day"
                : last.matches("(?i)month|mon|mo") ? "day|dd|dy" : "(?!)";
    return IntStream.range(0, header.names().size())
        .filter(i -> header.names().get(i).length() < 60)
        .filter(i -> header.names().get(i).matches("(?i)" + wanted) && isFree.test(i))
        .mapToObj(i -> new OmittedTimePart(header, i, isClock))
        .findFirst();
  }

  /** Without it, rows of different times would pass for replicates. */
  void warnIfNeeded(RowBuffer buffer, boolean isDated) {
    Set<List<Long>> seen = new HashSet<>();
    for (int row = 0; row < buffer.rows && !(isDate && isDated) && row < 100_000; row++) {
      if (!seen.add(List.of(buffer.series(row), buffer.times[row]))) {
        InputWarnings.add(
            "%s: the time repeats an earlier row's, and column %s is not read as a part of it; list"
                + " all the columns of the time in time, from the year down, or end that list with"
                + " none.",
            buffer.place(row), TextValues.quoted(header.names().get(column)));
        return;
      }
    }
  }
}
