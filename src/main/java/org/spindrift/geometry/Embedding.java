package org.spindrift.geometry;

import java.util.Objects;
import org.spindrift.math.linalg.LinearMap;

/**
 * A geometry in Cartesian coordinates, which can also describe a point between its components. The
 * defaults are those of flat space.
 */
sealed interface Embedding extends Geometry
    permits RegularLine, RegularPlane, ScatteredPoints, Sphere {

  int axes();

  double coordinate(int component, int axis);

  default double[] position(int component) {
    double[] position = new double[axes()];
    for (int axis = 0; axis < position.length; axis++) {
      position[axis] = coordinate(component, axis);
    }
    return position;
  }

  /** The distance from a point to the one whose coordinates start at {@code points[offset]}. */
  default double distance(double[] point, double[] points, int offset) {
    if (point.length == 1) {
      return Math.abs(point[0] - points[offset]);
    }
    double squares = 0;
    for (int axis = 0; axis < point.length; axis++) {
      double apart = point[axis] - points[offset + axis];
      squares += apart * apart;
    }
    return Math.sqrt(squares);
  }

  /**
   * The weighted centre of components at two or more positions, or NaNs if it is not unique.
   *
   * @param components in rising order
   * @param weights adding up to 1
   */
  default double[] centre(int[] components, double[] weights) {
    double[] centre = new double[axes()];
    for (int axis = 0; axis < centre.length; axis++) {
      // Summing offsets keeps a coordinate exact where the components share it.
      double origin = coordinate(components[0], axis);
      double offset = 0;
      for (int k = 1; k < components.length; k++) {
        offset += weights[k] * (coordinate(components[k], axis) - origin);
      }
      centre[axis] = origin + offset;
    }
    return centre;
  }

  /** Indexes points, given one after another by their coordinates. */
  default NeighbourSearch search(double[] points) {
    return new KdTree(this, points);
  }

  @Override
  default Places places(int[] components) {
    return Places.at(this, components.clone());
  }

  @Override
  default Places centres(LinearMap weights) {
    return Places.centres(this, weights);
  }

  @Override
  default Region region(int from, int to) {
    Objects.checkFromToIndex(from, to, size());
    return Region.around(from, to, axes(), this::coordinate);
  }

  @Override
  default boolean mayReach(Region a, Region b, double radius) {
    return a.anyPair(b, (one, other) -> one.gap(other) <= radius);
  }
}
