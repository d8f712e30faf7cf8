package org.spindrift.geometry;

import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;

/** Points anywhere in a flat space, with an array of coordinates for each axis. */
record ScatteredPoints(double[]... coordinates) implements Geometry {
  ScatteredPoints {
    requireFinite(coordinates);
    coordinates = Rows.copy(coordinates);
  }

  static void requireFinite(double[]... axes) {
    for (double[] axis : axes) {
      if (axis.length == 0 || axis.length != axes[0].length || !Vectors.isFinite(axis)) {
        throw new IllegalArgumentException("A geometry needs points, each finite on every axis");
      }
    }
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
