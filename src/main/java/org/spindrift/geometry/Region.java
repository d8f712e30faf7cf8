package org.spindrift.geometry;

import java.io.Serializable;
import java.util.List;
import java.util.function.BiPredicate;
import org.spindrift.math.kernel.Vectors;

/** Bounding boxes around some points, in the coordinates of one {@link Geometry}. */
public record Region(List<Box> boxes) implements Serializable {
  /** A closed interval on each axis. */
  record Box(double[] low, double[] high) implements Serializable {
    /** The smallest box around a run of points. A NaN coordinate stands for the whole axis. */
    static Box around(double[] points, int axes, int from, int to) {
      Box box =
          new Box(
              Vectors.filled(axes, Double.POSITIVE_INFINITY),
              Vectors.filled(axes, Double.NEGATIVE_INFINITY));
      for (int i = from * axes; i < to * axes; i += axes) {
        for (int axis = 0; axis < axes; axis++) {
          double x = points[i + axis];
          box.low[axis] = Double.isNaN(x) ? Double.NEGATIVE_INFINITY : Math.min(box.low[axis], x);
          box.high[axis] = Double.isNaN(x) ? Double.POSITIVE_INFINITY : Math.max(box.high[axis], x);
        }
      }
      return box;
    }

    /**
     * The straight distance between the boxes. It is summed as distances between points are, and
     * rounding is monotonic, so it never exceeds the computed distance of two points inside them.
     */
    double gap(Box other) {
      double squares = 0;
      for (int axis = 0; axis < low.length; axis++) {
        double gap = Math.max(low[axis] - other.high[axis], other.low[axis] - high[axis]);
        squares += gap > 0 ? gap * gap : 0;
      }
      return Math.sqrt(squares);
    }
  }

  /** Whether the test holds for some box of each region. An empty region has no box. */
  boolean anyPair(Region other, BiPredicate<Box, Box> test) {
    for (Box mine : boxes) {
      for (Box theirs : other.boxes) {
        if (test.test(mine, theirs)) {
          return true;
        }
      }
    }
    return false;
  }
}
