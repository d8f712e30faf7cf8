package org.spindrift.model.velocity;

import java.io.Serializable;
import org.spindrift.math.kernel.Vectors;

/**
 * A frame without gaps, which is interpolated bilinearly and continued beyond its edges.
 *
 * @param values row by row
 */
record FilledFrame(int columns, double[] values) implements Serializable {
  /** Gaps take the value of a nearest cell, so that nothing flows in from land or cloud. */
  static FilledFrame of(int rows, int columns, int[] cells, double[] measured) {
    double[] values = Vectors.filled(rows * columns, Double.NaN);
    int[] queue = new int[values.length];
    int end = 0;
    for (int i = 0; i < cells.length; i++) {
      if (!Double.isNaN(measured[i]) && Double.isNaN(values[cells[i]])) {
        values[cells[i]] = measured[i];
        queue[end++] = cells[i];
      }
    }
    for (int next = 0; next < end; next++) {
      int cell = queue[next];
      int west = cell % columns == 0 ? cell : cell - 1;
      int east = (cell + 1) % columns == 0 ? cell : cell + 1;
      for (int other : new int[] {west, east, cell - columns, cell + columns}) {
        if (other >= 0 && other < values.length && Double.isNaN(values[other])) {
          values[other] = values[cell];
          queue[end++] = other;
        }
      }
    }
    return new FilledFrame(columns, end == 0 ? new double[values.length] : values);
  }

  /** The value that reaches a cell when the frame moves by so many rows and columns. */
  double shifted(int cell, double byRows, double byColumns) {
    int rows = values.length / columns;
    int cellRow = cell / columns;
    double y = Math.max(0, Math.min(rows - 1, cellRow - byRows));
    double x = Math.max(0, Math.min(columns - 1, cell % columns - byColumns));
    int row = Math.min((int) y, rows - 2);
    int column = Math.min((int) x, columns - 2);
    int at = row * columns + column;
    int above = at + columns;
    double low = values[at] + (x - column) * (values[at + 1] - values[at]);
    double high = values[above] + (x - column) * (values[above + 1] - values[above]);
    return low + (y - row) * (high - low);
  }
}
