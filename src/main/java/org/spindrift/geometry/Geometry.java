package org.spindrift.geometry;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;
import org.spindrift.math.linalg.LinearMap;

/**
 * Where each component of a state lies, in Cartesian coordinates. Several components may share a
 * position. The defaults are those of flat space.
 *
 * <p>Geometries are immutable. The regular ones hold no array, so they cost nothing in a closure.
 */
public sealed interface Geometry extends Serializable
    permits GridGeometry, RegularLine, RegularPlane, ScatteredPoints, Sphere {

  /** Points one unit apart on a circle. */
  static Geometry ring(int size) {
    return new RegularLine(size, true);
  }

  /** Points one unit apart on a line. */
  static Geometry line(int size) {
    return new RegularLine(size, false);
  }

  /** Points anywhere on a line, in any order. */
  static Geometry line(double[] x) {
    return new ScatteredPoints(x);
  }

  /** Points one unit apart on a rectangle, numbered row by row. */
  static Geometry plane(int columns, int rows) {
    return new RegularPlane(columns, rows);
  }

  /** Points anywhere on a plane. */
  static Geometry plane(double[] x, double[] y) {
    return new ScatteredPoints(x, y);
  }

  /** Points on a sphere of radius 6371 km, with distances in km along great circles. */
  static Geometry sphere(double[] latitudeDegrees, double[] longitudeDegrees) {
    return Sphere.of(latitudeDegrees, longitudeDegrees);
  }

  /** The number of components. */
  int size();

  int axes();

  double coordinate(int component, int axis);

  /** The vertical coordinate of a component, in the levels' unit; 0 if there are no levels. */
  default double level(int component) {
    return 0;
  }

  /** The coordinates of a point that users give by latitude and longitude, or by x and y. */
  default double[] point(double first, double second) {
    return Arrays.copyOf(new double[] {first, second}, axes());
  }

  /** The distance between two components. */
  default double distance(int a, int b) {
    return distance(position(a), position(b), 0);
  }

  default double[] position(int component) {
    double[] position = new double[axes()];
    Arrays.setAll(position, axis -> coordinate(component, axis));
    return position;
  }

  /** The distance from a point to the one whose coordinates start at {@code points[offset]}. */
  default double distance(double[] point, double[] points, int offset) {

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

  /** Places at the given components, which may repeat and come in any order. */
  default Places places(int[] components) {
    double[] points = new double[components.length * axes()];
    Arrays.setAll(
        points, i -> coordinate(Objects.checkIndex(components[i / axes()], size()), i % axes()));
    return new Places(this, components.clone(), points);
  }

  /**
   * For each row, the centre of the components that it reads, weighted by size of coefficient. An
   * empty row lies at component 0.
   */
  default Places centres(LinearMap weights) {
    Places places =
        places(IntStream.range(0, weights.rows()).map(weights::heaviestColumn).toArray());
    IntStream.range(0, weights.rows())
        .filter(row -> weights.start(row + 1) - weights.start(row) > 1)
        .forEach(row -> places.moveToCentre(row, weights));
    return places;
  }

  /** Indexes observations that lie at the given components. */
  default NeighbourSearch index(int[] components) {
    return places(components).index();
  }

  /** Bounds the components from {@code from} up to but excluding {@code to}. */
  default Region region(int from, int to) {
    return places(IntStream.range(from, to).toArray()).region();
  }

  /**
   * Tells in constant time whether a point of one region may lie within the radius of a point of
   * the other. False is always right; for ranges of a regular geometry, so is true.
   */
  default boolean mayReach(Region a, Region b, double radius) {
    return a.anyPair(b, (one, other) -> one.gap(other) <= radius);
  }

  /** Whether the components lie on a line or a ring, so that each has just two sides. */
  default boolean isOneDimensional() {
    return axes() == 1;
  }
}
