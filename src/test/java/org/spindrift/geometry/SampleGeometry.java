package org.spindrift.geometry;

import java.util.Random;

/** Random geometries of every kind, with shared positions, poles and the date line among them. */
public enum SampleGeometry {
  RING,
  LINE,
  SCATTERED_LINE,
  PLANE,
  SCATTERED_PLANE,
  SPHERE,
  SPHERE_CAP;

  /** A geometry of about the given size. */
  public Geometry draw(int size, Random random) {
    int columns = 1 + random.nextInt(Math.min(size, 20));
    return switch (this) {
      case RING -> Geometry.ring(size);
      case LINE -> Geometry.line(size);
      case SCATTERED_LINE -> Geometry.line(values(size, -50, 50, random));
      case PLANE -> Geometry.plane(columns, size / columns);
      case SCATTERED_PLANE ->
          Geometry.plane(values(size, -5, 5, random), values(size, 0, 20, random));
      case SPHERE ->
          Geometry.sphere(values(size, -90, 90, random), values(size, -180, 180, random));
      case SPHERE_CAP ->
          Geometry.sphere(values(size, 85, 90, random), values(size, 0, 720, random));
    };
  }

  /** Whether the range test must be exact. */
  boolean regular() {
    return this == RING || this == LINE || this == PLANE;
  }

  private static double[] values(int size, double low, double high, Random random) {
    double[] values = new double[size];
    for (int i = 0; i < size; i++) {
      double share = random.nextInt(3) == 0 ? random.nextInt(3) / 2.0 : random.nextDouble();
      values[i] = low + share * (high - low);
    }
    return values;
  }
}
