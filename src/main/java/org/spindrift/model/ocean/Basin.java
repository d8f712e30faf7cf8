package org.spindrift.model.ocean;

import java.io.Serializable;

/**
 * The sea's columns on a grid whose rows run north and whose columns run east. A column holds its
 * temperatures from the surface down, its salinities, and then the logarithms of the factors on its
 * wind and its extinction.
 *
 * @param height of a cell in m
 * @param widths of each row's cells in m
 * @param starts each cell's first component, and then the dimension; land has no components
 */
public record Basin(int columns, double height, double[] widths, int[] starts)
    implements Serializable {
  int cells() {
    return starts.length - 1;
  }

  /** 0 on land. */
  int levels(int cell) {
    return Math.max(0, (starts[cell + 1] - starts[cell]) / 2 - 1);
  }

  /** The cell in which a point lies, or -1 on land and beyond the grid. */
  int sea(double row, double column) {
    long r = Math.round(row);
    long c = Math.round(column);
    boolean isInside = r >= 0 && r < widths.length && c >= 0 && c < columns;
    return isInside && levels((int) (r * columns + c)) > 0 ? (int) (r * columns + c) : -1;
  }
}
