package org.spindrift.geometry;

import java.io.Serializable;
import java.util.Objects;

/** A private copy of the Cartesian coordinates of every component, an array per axis. */
final class Coordinates implements Serializable {
  private static final long serialVersionUID = 1L;

  private final double[][] values;

  Coordinates(double[]... axes) {
    values = new double[axes.length][];
    for (int axis = 0; axis < axes.length; axis++) {
      values[axis] = axes[axis].clone();
      requireFinite(values[axis], axes[0].length);
    }
  }

  static void requireFinite(double[] axis, int size) {
    if (size < 1) {
      throw new IllegalArgumentException("A geometry needs at least one point, not 0");
    }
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

  int size() {
    return values[0].length;
  }

  int axes() {
    return values.length;
  }

  double coordinate(int component, int axis) {
    return values[axis][component];
  }

  /** The length of the straight line between two components. */
  double distance(int a, int b) {
    if (values.length == 1) {
      return Math.abs(values[0][a] - values[0][b]);
    }
    double squares = 0;
    for (double[] axis : values) {
      double apart = axis[a] - axis[b];
      squares += apart * apart;
    }
    return Math.sqrt(squares);
  }

  /** The smallest box around a range. */
  Region region(int from, int to) {
    Objects.checkFromToIndex(from, to, size());
    return Region.around(from, to, axes(), this::coordinate);
  }
}
