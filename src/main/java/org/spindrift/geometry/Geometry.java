package org.spindrift.geometry;

import java.io.Serializable;
import org.spindrift.math.linalg.LinearMap;

/**
 * Where each component of a state lies. Several components may share a position.
 *
 * <p>Geometries are immutable. The regular ones hold no array, so they cost nothing in a closure.
 */
public sealed interface Geometry extends Serializable permits Embedding {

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
    return ScatteredPoints.of(x);
  }

  /** Points one unit apart on a rectangle, numbered row by row. */
  static Geometry plane(int columns, int rows) {
    return new RegularPlane(columns, rows);
  }

  /** Points anywhere on a plane. */
  static Geometry plane(double[] x, double[] y) {
    return ScatteredPoints.of(x, y);
  }

  /** Points on a sphere of radius 6371 km, with distances in km along great circles. */
  static Geometry sphere(double[] latitudeDegrees, double[] longitudeDegrees) {
    return Sphere.of(latitudeDegrees, longitudeDegrees);
  }

  /** The number of components. */
  int size();

  /** The distance between two components. */
  double distance(int a, int b);

  /** Places at the given components, which may repeat and come in any order. */
  Places places(int[] components);

  /**
   * For each row, the centre of the components that it reads, weighted by size of coefficient. An
   * empty row lies at component 0.
   */
  Places centres(LinearMap weights);

  /** Indexes observations that lie at the given components. */
  default NeighbourSearch index(int[] components) {
    return places(components).index();
  }

  /**
   * Bounds the components from {@code from} up to but excluding {@code to}. This takes constant
   * time on a regular geometry and one pass over the range on any other.
   */
  Region region(int from, int to);

  /**
   * Tells in constant time whether a point of one region may lie within the radius of a point of
   * the other. False is always right; for ranges of a regular geometry, so is true.
   */
  boolean mayReach(Region a, Region b, double radius);

  /** Whether the components lie on a line or a ring, so that each has just two sides. */
  default boolean isOneDimensional() {
    return false;
  }
}
