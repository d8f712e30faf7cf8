package org.spindrift.geometry;

import java.util.Objects;

/** Points one unit apart on a rectangle, numbered row by row. */
record RegularPlane(int columns, int rows) implements Embedding {

  RegularPlane {
    if (columns < 1 || rows < 1 || (long) columns * rows > Integer.MAX_VALUE) {
      throw new IllegalArgumentException(
          "A plane needs from 1 to 2^31 - 1 points, not " + columns + " by " + rows);
    }
  }

  @Override
  public int size() {
    return columns * rows;
  }

  @Override
  public double distance(int a, int b) {
    int across = Objects.checkIndex(a, size()) % columns - Objects.checkIndex(b, size()) % columns;
    int down = a / columns - b / columns;
    return Math.sqrt((double) across * across + (double) down * down);
  }

  @Override
  public int axes() {
    return 2;
  }

  @Override
  public double coordinate(int component, int axis) {
    return axis == 0 ? component % columns : Math.floorDiv(component, columns);
  }

  /** A range of components is the end of one row, some whole rows and the start of another. */
  @Override
  public Region region(int from, int to) {
    Objects.checkFromToIndex(from, to, size());
    if (from == to) {
      return new Region();
    }
    int top = from / columns;
    int bottom = (to - 1) / columns;
    int left = from % columns;
    int right = (to - 1) % columns;
    if (top == bottom) {
      return new Region(box(left, right, top, top));
    }
    BoundingBox head = box(left, columns - 1, top, top);
    BoundingBox tail = box(0, right, bottom, bottom);
    return bottom == top + 1
        ? new Region(head, tail)
        : new Region(head, box(0, columns - 1, top + 1, bottom - 1), tail);
  }

  private static BoundingBox box(int left, int right, int top, int bottom) {
    return new BoundingBox(new double[] {left, top}, new double[] {right, bottom});
  }
}
