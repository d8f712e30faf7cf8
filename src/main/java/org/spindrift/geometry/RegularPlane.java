package org.spindrift.geometry;

import java.util.ArrayList;
import java.util.List;
import org.apache.commons.lang3.Validate;

/** Points one unit apart on a rectangle, numbered row by row. */
record RegularPlane(int columns, int rows) implements Geometry {

  RegularPlane {
    boolean fits = columns > 0 && rows > 0 && (long) columns * rows <= Integer.MAX_VALUE;
    Validate.isTrue(fits, "A plane needs from 1 to 2^31 - 1 points, not %d by %d", columns, rows);
  }

  @Override
  public int size() {
    return columns * rows;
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
    int wholeFrom = Math.min(to, from + Math.floorMod(-from, columns));
    int wholeTo = Math.max(wholeFrom, to - to % columns);
    List<Region.Box> boxes = new ArrayList<>(Geometry.super.region(from, wholeFrom).boxes());
    boxes.addAll(Geometry.super.region(wholeFrom, wholeTo).boxes());
    boxes.addAll(Geometry.super.region(wholeTo, to).boxes());
    return new Region(boxes);
  }
}
