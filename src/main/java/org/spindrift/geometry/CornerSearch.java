package org.spindrift.geometry;

/** Finds the four cells whose centres surround a point. */
interface CornerSearch {
  /** Sets the stencil's corners, and returns false if the point lies outside the centres. */
  boolean find(double first, double second, Stencil stencil);

  /** Cells that count row by row, where the first coordinate picks the row. */
  static CornerSearch lattice(LatticeAxis rows, LatticeAxis columns) {
    int width = columns.count();
    return (first, second, stencil) -> {
      double y = rows.within(first);
      double x = columns.within(second);
      if (Double.isNaN(x + y)) {
        return false;
      }
      int row = rows.below(y);
      int column = columns.below(x);
      stencil.setCorners(
          row * width,
          rows.above(row) * width,
          rows.fraction(y, row),
          column,
          columns.above(column),
          columns.fraction(x, column));
      return true;
    };
  }
}
