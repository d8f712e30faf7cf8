package org.spindrift.geometry;

import java.util.Arrays;

/**
 * The quadrilaterals between the centres of a curvilinear mesh, each known by its first cell. They
 * are flat in latitude and longitude, except near a pole, where they are flat in the azimuthal
 * equidistant projection about it.
 */
final class Quadrilaterals {
  /** From this latitude on, a quadrilateral that spans over {@link #POLAR_SPAN} is polar. */
  private static final double POLAR_LATITUDE = 60;

  private static final double POLAR_SPAN = 2;

  private final Mesh mesh;
  private final double[] latitudes;
  private final double[] longitudes;

  /** The cells in the projection about their nearer pole, in degrees; empty if none is near one. */
  private final double[] polarX;

  private final double[] polarY;

  Quadrilaterals(Mesh mesh) {
    this.mesh = mesh;
    latitudes = mesh.latitudes();
    longitudes = mesh.longitudes();
    boolean isNearPole =
        Arrays.stream(latitudes).anyMatch(each -> Math.abs(each) >= POLAR_LATITUDE);
    polarX = new double[isNearPole ? latitudes.length : 0];
    polarY = new double[polarX.length];
    Arrays.setAll(polarX, cell -> polarX(latitudes[cell], longitudes[cell]));
    Arrays.setAll(polarY, cell -> polarY(latitudes[cell], longitudes[cell]));
  }

  static double polarX(double latitude, double longitude) {
    return (90 - Math.abs(latitude)) * StrictMath.cos(Sphere.radians(longitude));
  }

  static double polarY(double latitude, double longitude) {
    return (90 - Math.abs(latitude)) * StrictMath.sin(Sphere.radians(longitude));
  }

  /** An angle from -180 to 180 degrees. */
  static double shortest(double degrees) {
    return Math.abs(degrees) <= 180 ? degrees : degrees - 360 * Math.rint(degrees / 360);
  }

  /** The first cell, the next in its row, and the two in the next row. Both directions wrap. */
  int[] corners(int cell) {
    int right = nextInRow(cell);
    return new int[] {cell, right, nextInColumn(cell), nextInColumn(right)};
  }

  private int nextInRow(int cell) {
    return (cell + 1) % mesh.columns() == 0 ? cell + 1 - mesh.columns() : cell + 1;
  }

  private int nextInColumn(int cell) {
    int next = cell + mesh.columns();
    return next < latitudes.length ? next : next - latitudes.length;
  }

  /** One from the last row or column to the first exists only where the mesh closes on itself. */
  boolean exists(int cell) {
    int[] at = corners(cell);
    int width = mesh.columns();
    return mesh.hasPosition(at[0])
        && mesh.hasPosition(at[1])
        && mesh.hasPosition(at[2])
        && mesh.hasPosition(at[3])
        && (at[1] > cell || (width > 2 && closes(at[0], at[1], 1) && closes(at[2], at[3], 1)))
        && (at[2] > cell
            || (mesh.rows() > 2 && closes(at[0], at[2], width) && closes(at[1], at[3], width)));
  }

  private boolean closes(int last, int first, int stride) {
    double step = Math.max(apart(last - stride, last), apart(first, first + stride));
    return apart(last, first) <= LatticeAxis.CLOSING_STEPS * step + Mesh.TOLERANCE;
  }

  /** The chord between two cells, in degrees of a great circle. */
  private double apart(int a, int b) {
    double north = StrictMath.sin(Math.toRadians(latitudes[a] - latitudes[b]) / 2);
    double east = StrictMath.sin(Math.toRadians(longitudes[a] - longitudes[b]) / 2);
    double radii = Sphere.fromAxis(latitudes[a]) * Sphere.fromAxis(latitudes[b]);
    double squares = north * north + east * east * radii / (Sphere.RADIUS * Sphere.RADIUS);
    return Math.toDegrees(2 * Math.sqrt(squares));
  }

  /** Whether the polar projection serves both a cell and a point. */
  boolean isNearPole(int cell, double latitude) {
    return polarX.length > 0 && latitudes[cell] * Math.signum(latitude) >= POLAR_LATITUDE / 2;
  }

  /** The limits of a quadrilateral in degrees. East is never less than west. */
  record Extent(double south, double north, double west, double east, boolean isPolar) {}

  Extent extent(int cell) {
    int[] at = corners(cell);
    double south = 90;
    double north = -90;
    double west = 0;
    double east = 0;
    for (int corner : at) {
      double offset = shortest(longitudes[corner] - longitudes[cell]);
      south = Math.min(south, latitudes[corner]);
      north = Math.max(north, latitudes[corner]);
      west = Math.min(west, offset);
      east = Math.max(east, offset);
    }
    double span = east - west;
    boolean isNorthern = south >= POLAR_LATITUDE;
    boolean hasPole = north == 90 || south == -90;
    boolean isPolar =
        (isNorthern || north <= -POLAR_LATITUDE)
            && (span > POLAR_SPAN || hasPole)
            && !isAligned(at[0], at[1], at[2], at[3])
            && !isAligned(at[0], at[2], at[1], at[3]);
    if (isPolar) {
      // A straight side passes nearer to the pole than its ends do.
      boolean mayHoldPole = hasPole || span >= 180 - Mesh.TOLERANCE;
      double nearest = 90 - (isNorthern ? north : -south);
      double reach = 90 - (mayHoldPole ? 0 : nearest * StrictMath.cos(Math.toRadians(span / 2)));
      north = isNorthern ? reach : north;
      south = isNorthern ? south : -reach;
      east = mayHoldPole ? west + 360 : east;
    }
    return new Extent(south, north, longitudes[cell] + west, longitudes[cell] + east, isPolar);
  }

  /** Whether a to b and c to d follow parallels, and the other two sides meridians. */
  private boolean isAligned(int a, int b, int c, int d) {
    return latitudes[a] == latitudes[b]
        && latitudes[c] == latitudes[d]
        && longitudes[a] == longitudes[c]
        && longitudes[b] == longitudes[d];
  }

  /**
   * Inverts the bilinear map a + e u + f v + g u v, by its quadratic equation in v, and sets the
   * stencil's corners if the point lies within the tolerance of the quadrilateral.
   *
   * @param x the longitude, or {@link #polarX}
   * @param y the latitude, or {@link #polarY}
   */
  boolean locate(int a, boolean isPolar, double x, double y, double tolerance, Stencil stencil) {
    double[] xs = isPolar ? polarX : longitudes;
    double[] ys = isPolar ? polarY : latitudes;
    int b = nextInRow(a);
    int c = nextInColumn(a);
    int d = nextInColumn(b);
    double low = y - tolerance;
    double high = y + tolerance;
    if ((ys[a] < low && ys[b] < low && ys[c] < low && ys[d] < low)
        || (ys[a] > high && ys[b] > high && ys[c] > high && ys[d] > high)) {
      return false;
    }
    double ex = shortest(xs[b] - xs[a]);
    double ey = ys[b] - ys[a];
    double fx = shortest(xs[c] - xs[a]);
    double fy = ys[c] - ys[a];
    double gx = shortest(xs[d] - xs[a]) - ex - fx;
    double gy = ys[d] - ys[a] - ey - fy;
    double hx = shortest(x - xs[a]);
    double hy = y - ys[a];
    double quadratic = gx * fy - gy * fx;
    double linear = ex * fy - ey * fx + hx * gy - hy * gx;
    double constant = hx * ey - hy * ex;
    double root = Math.sqrt(Math.max(0, linear * linear - 4 * quadratic * constant));
    // This form keeps its digits as the shape nears a parallelogram.
    double q = -0.5 * (linear + Math.copySign(root, linear));
    for (int solution = 0; solution < 2; solution++) {
      double v = share(solution == 0 ? constant / q : q / quadratic);
      double sideX = ex + gx * v;
      double sideY = ey + gy * v;
      double restX = hx - fx * v;
      double restY = hy - fy * v;
      double u = share((restX * sideX + restY * sideY) / (sideX * sideX + sideY * sideY));
      if (Math.abs(restX - sideX * u) <= tolerance && Math.abs(restY - sideY * u) <= tolerance) {
        stencil.setCorners(a, c, v, 0, b - a, u);
        return true;
      }
    }
    return false;
  }

  /** Clamps to the unit interval. A side of no length gives NaN, for which any share will do. */
  private static double share(double value) {
    return value > 1 ? 1 : value > 0 ? value : 0;
  }
}
