package org.spindrift.io.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.LongPredicate;
import java.util.stream.IntStream;

/**
 * An index of one group's readings, by rising time. Rows of one time that have no column in common
 * are joined into one, so a time repeats only for replicates. Those are ordered by their values,
 * and the order in the file makes no difference.
 *
 * @param times one for each joined row
 * @param rows for each joined row, a row of the readings that went into it
 * @param offsets where each joined row begins in {@code cells}, and where the last one ends
 * @param cells the indices of the readings' values that are present, by rising column in each row
 * @param duplicatesKept the rows that equal an earlier one in time, values and errors, and count
 * @param duplicatesDropped those that do not count
 * @param merged the rows with values that were joined to another
 */
public record SortedReadings(
    long[] times,
    int[] rows,
    int[] offsets,
    int[] cells,
    int duplicatesKept,
    int duplicatesDropped,
    int merged) {
  public static final SortedReadings EMPTY =
      new SortedReadings(new long[0], new int[0], new int[1], new int[0], 0, 0, 0);

  /** What to do with rows that are equal in time, values and errors. */
  public enum Duplicates {
    KEEP,
    DROP,
    /**
     * Keeps them in a file that has differing rows at one time, as rounded replicates often agree.
     * A row that several files have counts as often as in the one that has it most, as files may
     * overlap.
     */
    BY_FILE
  }

  /** One for each group of the readings, or just one if they have no groups. */
  public static List<SortedReadings> byGroup(
      Readings readings, LongPredicate isTimeKept, Duplicates duplicates) {
    Sorter sorter = new Sorter(readings, duplicates);
    int[][] groups = readings.rowsByGroup();
    // All rows are sorted first, so that what a file keeps depends on neither group nor period.
    Arrays.setAll(groups, group -> sorter.sorted(groups[group]));
    return Arrays.stream(groups).map(rows -> sorter.index(rows, isTimeKept)).toList();
  }

  public int size() {
    return times.length;
  }

  private static final class Sorter {
    private final Readings readings;
    private final long[] times;
    private final double[] values;
    private final int rowSize;
    private final Duplicates duplicates;
    private final Comparator<Integer> byContent = this::compare;
    private final Comparator<Integer> byContentAndFile = byContent.thenComparingInt(this::file);
    private final BitSet filesWithReplicates = new BitSet();

    /** For each column, the last call of {@link #overlap} that found a value in it. */
    private final int[] lastVisits;

    private int visit;

    private int kept;
    private int dropped;
    private int merged;

    Sorter(Readings readings, Duplicates duplicates) {
      this.readings = readings;
      this.duplicates = duplicates;
      times = readings.times();
      values = readings.values();
      rowSize = readings.rowSize();
      lastVisits = new int[readings.width()];
    }

    /** By time, and within one time by content and file. Notes the files that have replicates. */
    int[] sorted(int[] unsorted) {
      int[] rows = sortedByTime(unsorted);
      for (int from = 0, to; from < rows.length; from = to) {
        to = endOfTime(rows, from);
        if (overlap(rows, from, to)) {
          List<Integer> same =
              Arrays.stream(rows, from, to).boxed().sorted(byContentAndFile).toList();
          // The files and columns of the distinct rows so far.
          Set<Long> filled = new HashSet<>();
          for (int i = 0; i < same.size(); i++) {
            int row = same.get(i);
            rows[from + i] = row;
            boolean isNew = i == 0 || byContentAndFile.compare(same.get(i - 1), row) != 0;
            int file = file(row);
            for (int column : isNew ? columns(row) : new int[0]) {
              if (!filled.add((long) file * lastVisits.length + column)) {
                filesWithReplicates.set(file);
              }
            }
          }
        }
      }
      return rows;
    }

    /** A counting sort on the rank of each time, as the JDK cannot sort primitives by a key. */
    private int[] sortedByTime(int[] rows) {
      int rising = 1;
      while (rising < rows.length && times[rows[rising - 1]] <= times[rows[rising]]) {
        rising++;
      }
      if (rising >= rows.length) {
        return rows;
      }
      long[] ordered = Arrays.stream(rows).mapToLong(row -> times[row]).toArray();
      Arrays.sort(ordered);
      int[] next = new int[rows.length];
      for (int i = 1; i < next.length; i++) {
        next[i] = ordered[i] == ordered[i - 1] ? next[i - 1] : i;
      }
      int[] sorted = new int[rows.length];
      for (int row : rows) {
        // Equal times are all found at one index, though that need not be their first.
        sorted[next[Arrays.binarySearch(ordered, times[row])]++] = row;
      }
      return sorted;
    }

    SortedReadings index(int[] sorted, LongPredicate isTimeKept) {
      int rowCount = 0;
      int cellCount = 0;
      for (int row : sorted) {
        if (isTimeKept.test(times[row])) {
          rowCount++;
          for (int cell = row * rowSize; cell < (row + 1) * rowSize; cell++) {
            cellCount += Double.isNaN(values[cell]) ? 0 : 1;
          }
        }
      }
      int[] rows = new int[rowCount];
      int[] offsets = new int[rowCount + 1];
      int[] cells = new int[cellCount];
      int size = 0;
      kept = 0;
      dropped = 0;
      merged = 0;
      for (int from = 0, to; from < sorted.length; from = to) {
        to = endOfTime(sorted, from);
        if (!isTimeKept.test(times[sorted[from]])) {
          continue;
        }
        if (!overlap(sorted, from, to)) {
          rows[size] = sorted[from];
          offsets[size + 1] = join(sorted, from, to, cells, offsets[size]);
          size++;
          continue;
        }
        for (int[] parts : partition(counted(Arrays.copyOfRange(sorted, from, to)))) {
          rows[size] = parts[0];
          offsets[size + 1] = join(parts, 0, parts.length, cells, offsets[size]);
          size++;
        }
      }
      long[] joinedTimes = new long[size];
      Arrays.setAll(joinedTimes, i -> times[rows[i]]);
      int[] present = trimmed(cells, offsets[size]);
      return new SortedReadings(
          joinedTimes,
          trimmed(rows, size),
          trimmed(offsets, size + 1),
          present,
          kept,
          dropped,
          merged);
    }

    /** Of the sorted rows of one time, those that count. */
    private int[] counted(int[] rows) {
      IntStream.Builder counted = IntStream.builder();
      for (int from = 0, to = 0; from < rows.length; from = to) {
        int mostInOneFile = 1;
        for (int inFile = 0; to < rows.length && compare(rows[from], rows[to]) == 0; to++) {
          int file = file(rows[to]);
          inFile = to > from && file == file(rows[to - 1]) ? inFile + 1 : 1;
          mostInOneFile = Math.max(mostInOneFile, filesWithReplicates.get(file) ? inFile : 1);
        }
        int count =
            switch (duplicates) {
              case KEEP -> to - from;
              case DROP -> 1;
              case BY_FILE -> mostInOneFile;
            };
        if (columns(rows[from]).length > 0) {
          kept += count - 1;
          dropped += to - from - count;
          Arrays.stream(rows, from, from + count).forEach(counted);
        }
      }
      return counted.build().toArray();
    }

    /**
     * The rows that make up each joined row. A row goes into the one after the last that has any of
     * its columns. So successive joined rows always share a column, by which a batch tells its
     * replicates apart.
     */
    private List<int[]> partition(int[] rows) {
      List<IntStream.Builder> parts = new ArrayList<>();
      Map<Integer, Integer> firstFree = new HashMap<>();
      for (int row : rows) {
        int[] columns = columns(row);
        int part =
            Arrays.stream(columns).map(column -> firstFree.getOrDefault(column, 0)).max().orElse(0);
        if (part == parts.size()) {
          parts.add(IntStream.builder());
        }
        parts.get(part).add(row);
        Arrays.stream(columns).forEach(column -> firstFree.put(column, part + 1));
      }
      return parts.stream().map(part -> part.build().toArray()).toList();
    }

    /** Whether any two of these rows have a value in one column. */
    private boolean overlap(int[] rows, int from, int to) {
      visit++;
      for (int i = from; i < to && to - from > 1; i++) {
        for (int cell = rows[i] * rowSize; cell < (rows[i] + 1) * rowSize; cell++) {
          if (!Double.isNaN(values[cell])) {
            if (lastVisits[readings.column(cell)] == visit) {
              return true;
            }
            lastVisits[readings.column(cell)] = visit;
          }
        }
      }
      return false;
    }

    /** Puts the cells of disjoint rows, by column, from {@code first} on; returns the end. */
    private int join(int[] rows, int from, int to, int[] cells, int first) {
      int end = first;
      for (int i = from; i < to; i++) {
        int start = end;
        for (int cell = rows[i] * rowSize; cell < (rows[i] + 1) * rowSize; cell++) {
          if (!Double.isNaN(values[cell])) {
            cells[end++] = cell;
          }
        }
        merged += start > first && end > start ? 1 : 0;
      }
      if (to - from > 1) {
        long[] byColumn = new long[end - first];
        Arrays.setAll(
            byColumn, i -> (long) readings.column(cells[first + i]) << 32 | cells[first + i]);
        Arrays.sort(byColumn);
        for (int i = 0; i < byColumn.length; i++) {
          cells[first + i] = (int) byColumn[i];
        }
      }
      return end;
    }

    private int endOfTime(int[] sorted, int from) {
      int to = from + 1;
      while (to < sorted.length && times[sorted[to]] == times[sorted[from]]) {
        to++;
      }
      return to;
    }

    /** The columns in which the row has a value. */
    private int[] columns(int row) {
      IntStream cells = IntStream.range(row * rowSize, (row + 1) * rowSize);
      return cells.filter(cell -> !Double.isNaN(values[cell])).map(readings::column).toArray();
    }

    private int file(int row) {
      return readings.origin().file().applyAsInt(row);
    }

    private int compare(int a, int b) {
      int order = Integer.compare(readings.column(a * rowSize), readings.column(b * rowSize));
      order = order == 0 ? compare(values, a, b) : order;
      double[] variances = readings.variances();
      return order == 0 && variances.length > 0 ? compare(variances, a, b) : order;
    }

    private int compare(double[] all, int a, int b) {
      return Arrays.compare(
          all, a * rowSize, (a + 1) * rowSize, all, b * rowSize, (b + 1) * rowSize);
    }

    private static int[] trimmed(int[] array, int length) {
      return length == array.length ? array : Arrays.copyOf(array, length);
    }
  }
}
