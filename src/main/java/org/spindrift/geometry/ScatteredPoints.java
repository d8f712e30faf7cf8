package org.spindrift.geometry;

import org.spindrift.math.kernel.Rows;

/** Points anywhere in a flat space, with an array of coordinates for each axis. */
record ScatteredPoints(double[][] coordinates) implements Embedding {

  /** Checks and copies the coordinates. */
  static ScatteredPoints of(double[]... axes) {
    requireFinite(axes);
    return new ScatteredPoints(Rows.copy(axes));
  }

  static void requireFinite(double[]... axes) {
    int size = axes[0].length;
    if (size < 1) {
      throw new IllegalArgumentException("A geometry needs at least one point, not 0");
    }
    for (double[] axis : axes) {
      if (axis.length != size) {
        throw new IllegalArgumentException(
            "The lists of coordinates differ in length: " + size + " and " + axis.length);
      }
      for (int component = 0; component < size; component++) {
        if (!Double.isFinite(axis[component])) {
          throw new IllegalArgumentException(
              "Component " + component + " has the coordinate " + axis[component]);
        }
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

  @Override
  public double distance(int a, int b) {
    if (coordinates.length == 1) {
      return Math.abs(coordinates[0][a] - coordinates[0][b]);
    }
    double squares = 0;
    for (double[] axis : coordinates) {
      double apart = axis[a] - axis[b];
      squares += apart * apart;
    }
    return Math.sqrt(squares);
  }

  @Override
  public boolean isOneDimensional() {
    return axes() == 1;
  }
}
