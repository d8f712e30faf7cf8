package org.spindrift.geometry;

import java.io.Serializable;

/** A closed interval on each axis. */
record BoundingBox(double[] low, double[] high) implements Serializable {

  /** The space between the boxes along one axis, or zero where they overlap. */
  double gap(BoundingBox other, int axis) {
    return Math.max(0, Math.max(low[axis] - other.high[axis], other.low[axis] - high[axis]));
  }

  /**
   * The straight distance between the boxes. It is summed as distances between points are, and
   * rounding is monotonic, so it never exceeds the computed distance of two points inside them.
   */
  double gap(BoundingBox other) {
    if (low.length == 1) {
      return gap(other, 0);
    }
    double squares = 0;
    for (int axis = 0; axis < low.length; axis++) {
      double gap = gap(other, axis);
      squares += gap * gap;
    }
    return Math.sqrt(squares);
  }
}
