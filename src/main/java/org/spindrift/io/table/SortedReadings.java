package org.spindrift.io.table;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.function.LongPredicate;
import java.util.stream.IntStream;

/**
 * One source's rows for one group, by rising time. Rows that are alike count once, and rows of one
 * time that have no value in common are joined, so a time repeats only where values differ.
 *
 * @param rows where each came from among the readings
 */
public record SortedReadings(
    long[] times, int[] rows, double[] values, double[] variances, BitSet withheld) {
  public static final SortedReadings EMPTY =
      new SortedReadings(new long[0], new int[0], new double[0], new double[0], new BitSet());

  /**
   * A track for each group of the readings, or one if they have none, of the times that are kept.
   */
  public static List<SortedReadings> split(Readings readings, LongPredicate isKept) {
    int[] codes = readings.groups().codes();
    int[] counts = new int[Math.max(1, readings.groups().names().size())];
    for (int row = 0; row < readings.rows(); row++) {
      counts[codes.length == 0 ? 0 : codes[row]] += isKept.test(readings.times()[row]) ? 1 : 0;
    }
    int[][] rows = new int[counts.length][];
    Arrays.setAll(rows, group -> new int[counts[group]]);
    for (int row = readings.rows() - 1; row >= 0; row--) {
      if (isKept.test(readings.times()[row])) {
        int group = codes.length == 0 ? 0 : codes[row];
        rows[group][--counts[group]] = row;
      }
    }
    return Arrays.stream(rows).map(own -> of(readings, own)).toList();
  }

  private static SortedReadings of(Readings readings, int[] unsorted) {
    long[] times = new long[unsorted.length];
    Arrays.setAll(times, i -> readings.times()[unsorted[i]]);
    int[] rows = sort(times, unsorted);
    int width = readings.width();
    double[] values = new double[rows.length * width];
    Arrays.fill(values, Double.NaN);
    SortedReadings track =
        new SortedReadings(
            times,
            rows,
            values,
            readings.variances().length == 0 ? new double[0] : values.clone(),
            new BitSet());
    int size = 0;
    for (int from = 0, to = 0; from < rows.length; from = to) {
      while (to < rows.length && times[to] == times[from]) {
        to++;
      }
      if (to - from == 1) {
        track.put(size++, readings, rows[from]);
      } else {
        size = track.putRepeated(size, readings, Arrays.copyOfRange(rows, from, to));
      }
    }
    return size == rows.length
        ? track
        : new SortedReadings(
            Arrays.copyOf(times, size),
            Arrays.copyOf(rows, size),
            Arrays.copyOf(values, size * width),
            Arrays.copyOf(track.variances, Math.min(track.variances.length, size * width)),
            track.withheld);
  }

  /** Sorts the times in place, and answers the rows in the same order. */
  private static int[] sort(long[] times, int[] rows) {
    int rising = 1;
    while (rising < times.length && times[rising - 1] <= times[rising]) {
      rising++;
    }
    if (rising >= times.length) {
      return rows;
    }
    long[] written = times.clone();
    Arrays.sort(times);
    int[] sorted = new int[rows.length];
    int[] taken = new int[rows.length];
    for (int i = 0; i < rows.length; i++) {
      // A search finds the same place for equal times, which need not be their first.
      int found = Arrays.binarySearch(times, written[i]);
      if (taken[found] == 0) {
        taken[found] = found + 1;
        while (taken[found] > 1 && times[taken[found] - 2] == written[i]) {
          taken[found]--;
        }
      }
      sorted[taken[found]++ - 1] = rows[i];
    }
    return sorted;
  }

  /** Takes the rows in the order of their values, so that the file's order makes no difference. */
  private int putRepeated(int first, Readings readings, int[] same) {
    int width = readings.width();
    Comparator<Integer> order =
        byRow(readings.values(), width)
            .thenComparing(
                byRow(readings.variances(), readings.variances().length == 0 ? 0 : width));
    List<Integer> sorted = Arrays.stream(same).boxed().sorted(order).toList();
    int size = first;
    for (int i = 0; i < sorted.size(); i++) {
      int row = sorted.get(i);
      if (i == 0 || order.compare(sorted.get(i - 1), row) != 0) {
        size += i == 0 || overlaps(size - 1, readings, row) ? 1 : 0;
        put(size - 1, readings, row);
      }
    }
    return size;
  }

  private static Comparator<Integer> byRow(double[] all, int width) {
    return (a, b) ->
        Arrays.compare(all, a * width, (a + 1) * width, all, b * width, (b + 1) * width);
  }

  private boolean overlaps(int at, Readings readings, int row) {
    int width = readings.width();
    return IntStream.range(0, width)
        .anyMatch(
            i ->
                !Double.isNaN(values[at * width + i])
                    && !Double.isNaN(readings.values()[row * width + i]));
  }

  private void put(int at, Readings readings, int row) {
    int width = readings.width();
    times[at] = readings.times()[row];
    rows[at] = row;
    for (int i = 0; i < width; i++) {
      int from = row * width + i;
      if (!Double.isNaN(readings.values()[from])) {
        values[at * width + i] = readings.values()[from];
        if (variances.length > 0) {
          variances[at * width + i] = readings.variances()[from];
        }
        if (readings.withheld().get(from)) {
          withheld.set(at * width + i);
        }
      }
    }
  }

  public int size() {
    return times.length;
  }
}
