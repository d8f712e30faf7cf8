package org.spindrift.geometry;

import java.io.Serializable;

/** Bounding boxes around some points, in the coordinates of one {@link Geometry}. */
public final class Region implements Serializable {
  private static final long serialVersionUID = 1L;

  private final BoundingBox[] boxes;

  Region(BoundingBox... boxes) {
    this.boxes = boxes;
  }

  /** The smallest box around some points. A NaN coordinate stands for the whole axis. */
  static Region around(int from, int to, int axes, Points points) {
    if (from == to) {
      return new Region();
    }
    double[] low = new double[axes];
    double[] high = new double[axes];
    for (int axis = 0; axis < axes; axis++) {
      double least = Double.POSITIVE_INFINITY;
      double most = Double.NEGATIVE_INFINITY;
      for (int point = from; point < to; point++) {
        least = Math.min(least, points.coordinate(point, axis));
        most = Math.max(most, points.coordinate(point, axis));
      }
      low[axis] = Double.isNaN(least) ? Double.NEGATIVE_INFINITY : least;
      high[axis] = Double.isNaN(most) ? Double.POSITIVE_INFINITY : most;
    }
    return new Region(new BoundingBox(low, high));
  }

  @FunctionalInterface
  interface Points {
    double coordinate(int point, int axis);
  }

  /** Whether the test holds for some box of each region. An empty region has no box. */
  boolean anyPair(Region other, BoxTest test) {
    for (BoundingBox mine : boxes) {
      for (BoundingBox theirs : other.boxes) {
        if (test.holds(mine, theirs)) {
          return true;
        }
      }
    }
    return false;
  }

  @FunctionalInterface
  interface BoxTest {
    boolean holds(BoundingBox a, BoundingBox b);
  }
}
