package org.spindrift.io.table;

import static org.spindrift.settings.TimeLength.DAY;
import static org.spindrift.settings.TimeLength.HOUR;
import static org.spindrift.settings.TimeLength.SECOND;

import java.time.Instant;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.spindrift.settings.InputException;

/**
 * Tells the two passes through the hour that a change of clocks repeats, by the order of the rows
 * in one series. Until then such a time is that of the first pass, with a mark added.
 */
final class RepeatedHour {
  /** Far beyond any date. */
  static final long MARK = 1L << 62;

  private final long[] times;
  private final ZoneId zone;
  private final IntFunction<String> place;
  private final int[] rows;

  private RepeatedHour(RowBuffer buffer, ZoneId zone, int[] rows) {
    times = buffer.times;
    place = buffer::place;
    this.zone = zone;
    this.rows = rows;
  }

  static void resolve(RowBuffer buffer, ZoneId zone) {
    Set<Long> marked =
        IntStream.range(0, buffer.rows)
            .filter(row -> isMarked(buffer.times[row]))
            .mapToObj(buffer::series)
            .collect(Collectors.toSet());
    Map<Long, IntStream.Builder> series = new HashMap<>();
    marked.forEach(key -> series.put(key, IntStream.builder()));
    for (int row = 0; row < buffer.rows && !marked.isEmpty(); row++) {
      IntStream.Builder own = series.get(buffer.series(row));
      if (own != null) {
        own.add(row);
      }
    }
    series.values().forEach(own -> new RepeatedHour(buffer, zone, own.build().toArray()).resolve());
  }

  private static boolean isMarked(long time) {
    return time > MARK / 2;
  }

  static long firstPass(long time) {
    return isMarked(time) ? time - MARK : time;
  }

  private long time(int index) {
    return firstPass(times[rows[index]]);
  }

  private void resolve() {
    for (int from = 0; from < rows.length; from++) {
      int to = from;
      while (to < rows.length
          && isMarked(times[rows[to]])
          && Math.abs(time(to) - time(from)) < DAY) {
        to++;
      }
      if (to > from) {
        resolve(from, to);
        from = to - 1;
      }
    }
  }

  /** Takes the marked rows that follow each other. */
  private void resolve(int from, int to) {
    long before = from > 0 ? time(from) - time(from - 1) : 0;
    long after = to < rows.length ? time(to) - time(from) : 0;
    // Where one neighbour is of another series or file, the nearer one shows the order.
    boolean isBeforeNearer = after == 0 || (before != 0 && Math.abs(before) < Math.abs(after));
    int direction = (isBeforeNearer ? before : after) < 0 ? -1 : 1;
    boolean hasBefore = direction * before > 0;
    boolean hasAfter = direction * after > 0;
    int[] turns =
        IntStream.range(from + 1, to)
            .filter(i -> direction * (time(i) - time(i - 1)) < 0)
            .toArray();
    int replicates = hasBefore ? equalRows(from - 1, -1) : hasAfter ? equalRows(to, 1) : 1;
    int turn = -1;
    if (turns.length == 1) {
      turn = turns[0];
    } else if (turns.length == 0 && time(from) == time(to - 1) && to - from == 2 * replicates) {
      turn = from + replicates;
    } else if (turns.length == 0 && (hasBefore || hasAfter)) {
      long nearest = Math.abs(isBeforeNearer ? before : after);
      if (nearest >= DAY - 2 * HOUR) {
        // A daily series has one row there, and either pass is on its day.
        turn = direction > 0 ? to : from;
      } else if (hasBefore != hasAfter && (from == 0 || to == rows.length)) {
        turn = hasBefore ? to : from;
      }
    }
    if (turn < 0) {
      throw new InputException(
          "%s: the time occurs twice in %s, where the clocks change, and the order of the rows does"
              + " not show which is meant; write its offset, or give a fixed time-zone such as"
              + " \"+01:00\"",
          place.apply(rows[from]), zone);
    }
    Instant first = Instant.ofEpochSecond(Math.floorDiv(time(from), SECOND));
    long repeat = -zone.getRules().nextTransition(first).getDuration().toSeconds() * SECOND;
    for (int i = from; i < to; i++) {
      boolean isSecondPass = direction > 0 ? i >= turn : i < turn;
      times[rows[i]] = time(i) + (isSecondPass ? repeat : 0);
    }
  }

  private int equalRows(int start, int step) {
    int at = start;
    while (at >= 0 && at < rows.length && time(at) == time(start)) {
      at += step;
    }
    return Math.abs(at - start);
  }
}
