package org.spindrift.io.table;

import java.util.Arrays;
import java.util.TreeMap;
import org.spindrift.settings.InputException;

/** Rows as they are read, in primitive arrays that grow. */
final class RowBuffer {
  final int width;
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

  /** A row of a long table holds one value, and its column. */
  RowBuffer(int columns, boolean isLong, boolean hasVariances, boolean hasGroups) {
    width = isLong ? 1 : columns;
    this.isLong = isLong;
    this.hasVariances = hasVariances;
    this.hasGroups = hasGroups;
  }

  /** The rows that follow are from this file. */
  void begin(Header header) {
    files.put(rows, header);
  }

  /** Adds a row of missing values, and returns its index. */
  int add(long time, int group, int column, int line) {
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
    return rows++;
  }

  void set(int row, int column, double value, double variance) {
    values[row * width + column] = value;
    if (hasVariances) {
      variances[row * width + column] = variance;
    }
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

  String place(int row) {
    return files.floorEntry(row).getValue().location(lines[row]);
  }
}
