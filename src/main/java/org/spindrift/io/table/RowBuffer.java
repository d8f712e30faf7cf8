package org.spindrift.io.table;

import java.util.Arrays;
import java.util.TreeMap;
import org.spindrift.settings.InputException;

/** Rows as they are read, in primitive arrays that grow. */
final class RowBuffer {
  long[] times = {};
  double[] values = {};
  double[] variances = {};
  int[] groups = {};
  int[] columns = {};
  int rows;

  private final boolean hasVariances;
  private final boolean hasGroups;
  private final boolean isLong;
  private final TreeMap<Integer, Header> files = new TreeMap<>();
  private int[] lines = {};
  private int width;

  /** A row of a long table holds one value, and its column. */
  RowBuffer(TableRequest request) {
    isLong = !request.pivot().isEmpty();
    hasVariances = !request.errors().columns().isEmpty();
    hasGroups = !request.groupBy().isEmpty();
  }

  /** The rows that follow are from this file. */
  void begin(Header header, int valuesPerRow) {
    width = valuesPerRow;
    files.put(rows, header);
  }

  /** Adds a row of missing values. */
  void add(long time, int group, int column, int line) {
    if (rows == times.length) {
      long maxRows = TableLimits.values() / width;
      if (rows >= maxRows) {
        throw new InputException(
            files.lastEntry().getValue().location(line) + ": " + TableLimits.tooManyValues());
      }
      resize((int) Math.min(maxRows, 2L * rows + 16));
      Arrays.fill(values, rows * width, values.length, Double.NaN);
      Arrays.fill(variances, hasVariances ? rows * width : 0, variances.length, Double.NaN);
    }
    times[rows] = time;
    lines[rows] = line;
    if (hasGroups) {
      groups[rows] = group;
    }
    if (isLong) {
      columns[rows] = column;
    }
    rows++;
  }

  /** Sets a value of the last row. */
  void set(int column, double value, double variance) {
    values[(rows - 1) * width + column] = value;
    if (hasVariances) {
      variances[(rows - 1) * width + column] = variance;
    }
  }

  void removeLast() {
    for (int column = 0; column < width; column++) {
      set(column, Double.NaN, Double.NaN);
    }
    rows--;
  }

  void resize(int capacity) {
    times = Arrays.copyOf(times, capacity);
    lines = Arrays.copyOf(lines, capacity);
    values = Arrays.copyOf(values, capacity * width);
    variances = Arrays.copyOf(variances, hasVariances ? capacity * width : 0);
    groups = Arrays.copyOf(groups, hasGroups ? capacity : 0);
    columns = Arrays.copyOf(columns, isLong ? capacity : 0);
  }

  /** The first row of the file that has this row. */
  int fileStart(int row) {
    return files.floorKey(row);
  }

  /** A number that the rows of one group, and in a long table of one column, share. */
  long series(int row) {
    return (hasGroups ? (long) groups[row] << Integer.SIZE : 0) + (isLong ? columns[row] : 0);
  }

  String place(int row) {
    return files.floorEntry(row).getValue().location(lines[row]);
  }
}
