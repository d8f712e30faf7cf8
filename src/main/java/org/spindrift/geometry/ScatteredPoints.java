package org.spindrift.geometry;

import org.apache.commons.lang3.Validate;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;

/** Points anywhere in a flat space, with an array of coordinates for each axis. */
record ScatteredPoints(double[]... coordinates) implements Geometry {
  ScatteredPoints {
    for (double[] axis : coordinates) {
      Validate.isTrue(axis.length == coordinates[0].length, "The axes differ in length");
      Validate.isTrue(axis.length > 0 && Vectors.isFinite(axis), "A geometry needs finite points");
    }
    coordinates = Rows.copy(coordinates);
  }

  @Override
  public int size() {
    return coordinates[0].length;
  }

  @Override
  public int axes() {
    return coordinates.length;
  }

  @Override
  public double coordinate(int component, int axis) {
    return coordinates[axis][component];
  }
}
