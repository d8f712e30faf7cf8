package org.spindrift.geometry;

import java.util.Arrays;

/**
 * Finds the places on the Earth within a fixed distance of any point, where answers run to
 * hundreds. The places are sorted into square bins in the plane of the two axes on which they
 * spread most, so the candidates of a search are a few runs of an array. One thread may use it at a
 * time.
 */
public final class SphereSearch {
  private static final int BINS_PER_RADIUS = 8;
  private static final int MOST_BINS_PER_PLACE = 4;

  /** Widens a search by more than any rounding of a coordinate, in km. */
  private static final double MARGIN = 1e-9;

  private final Geometry geometry;
  private final double[] points;
  private final double radius;
  private final int rowAxis;
  private final int columnAxis;
  private final double rowOrigin;
  private final double columnOrigin;
  private final double binsPerKm;
  private final int rows;
  private final int columns;

  /** Where each bin begins in the sorted arrays. The last holds the places that lie everywhere. */
  private final int[] starts;

  private final int[] sorted;
  private final double[] xs;
  private final double[] ys;
  private final double[] zs;

  /** Indexes the chosen places of a spherical geometry, for a radius in km. */
  public SphereSearch(Places places, int[] chosen, double radius) {
    geometry = places.geometry();
    points = places.points();
    this.radius = Math.min(radius, 2 * Sphere.RADIUS) + MARGIN;
    double[][] ranges = {range(chosen, 0), range(chosen, 1), range(chosen, 2)};
    int thinnest = ranges[0][1] < ranges[1][1] ? 0 : 1;
    thinnest = ranges[thinnest][1] < ranges[2][1] ? thinnest : 2;
    rowAxis = (thinnest + 1) % 3;
    columnAxis = (thinnest + 2) % 3;
    rowOrigin = ranges[rowAxis][0];
    columnOrigin = ranges[columnAxis][0];
    double widest = Math.max(ranges[rowAxis][1], ranges[columnAxis][1]);
    double mostAcross = Math.sqrt(MOST_BINS_PER_PLACE * (chosen.length + 1.0));
    binsPerKm = 1 / Math.max(this.radius / BINS_PER_RADIUS, widest / mostAcross);
    rows = (int) (ranges[rowAxis][1] * binsPerKm) + 1;
    columns = (int) (ranges[columnAxis][1] * binsPerKm) + 1;
    starts = new int[rows * columns + 2];
    sorted = new int[chosen.length];
    xs = new double[chosen.length];
    ys = new double[chosen.length];
    zs = new double[chosen.length];
    sort(chosen);
  }

  /** The least coordinate on an axis, and the extent above it. */
  private double[] range(int[] chosen, int axis) {
    double low = Double.POSITIVE_INFINITY;
    double high = Double.NEGATIVE_INFINITY;
    for (int place : chosen) {
      double x = points[3 * place + axis];
      low = x < low ? x : low;
      high = x > high ? x : high;
    }
    return low <= high ? new double[] {low, high - low} : new double[2];
  }

  private void sort(int[] chosen) {
    for (int place : chosen) {
      starts[bin(place) + 1]++;
    }
    for (int bin = 1; bin < starts.length; bin++) {
      starts[bin] += starts[bin - 1];
    }
    int[] next = starts.clone();
    for (int place : chosen) {
      put(place, next[bin(place)]++);
    }
  }

  private void put(int place, int entry) {
    sorted[entry] = place;
    xs[entry] = points[3 * place];
    ys[entry] = points[3 * place + 1];
    zs[entry] = points[3 * place + 2];
  }

  private int bin(int place) {
    return Double.isNaN(points[3 * place])
        ? rows * columns
        : row(points[3 * place + rowAxis]) * columns + column(points[3 * place + columnAxis]);
  }

  private int row(double coordinate) {
    return Math.max(0, Math.min(rows - 1, (int) ((coordinate - rowOrigin) * binsPerKm)));
  }

  private int column(double coordinate) {
    return Math.max(0, Math.min(columns - 1, (int) ((coordinate - columnOrigin) * binsPerKm)));
  }

  /**
   * Lists the places whose chord from a point is within the radius. They include all that are
   * within it along the surface.
   *
   * @param found receives their numbers; it and {@code distances} have room for all chosen places
   * @return how many were found
   */
  public int find(double[] point, int[] found, double[] distances) {
    int count = 0;
    int last = row(point[rowAxis] + radius);
    for (int row = row(point[rowAxis] - radius); row <= last; row++) {
      double below = rowOrigin + row / binsPerKm - point[rowAxis];
      double gap = Math.max(0, Math.max(below, -below - 1 / binsPerKm) - MARGIN);
      double half = Math.sqrt(Math.max(0, radius * radius - gap * gap));
      int from = starts[row * columns + column(point[columnAxis] - half)];
      int to = starts[row * columns + column(point[columnAxis] + half) + 1];
      count = scan(point, from, to, found, distances, count);
    }
    if (radius < Sphere.SHORT_CHORD) {
      Sphere.toArcs(distances, count);
    } else {
      for (int k = 0; k < count; k++) {
        distances[k] = geometry.distance(point, points, 3 * found[k]);
      }
    }
    int everywhere = sorted.length - starts[rows * columns];
    System.arraycopy(sorted, sorted.length - everywhere, found, count, everywhere);
    Arrays.fill(distances, count, count + everywhere, 0);
    return count + everywhere;
  }

  /** Appends the near entries and their squared chords, without a branch to mispredict. */
  private int scan(double[] point, int from, int to, int[] found, double[] squares, int count) {
    double x = point[0];
    double y = point[1];
    double z = point[2];
    double limit = radius * radius;
    for (int i = from; i < to; i++) {
      double dx = x - xs[i];
      double dy = y - ys[i];
      double dz = z - zs[i];
      double square = dx * dx + dy * dy + dz * dz;
      found[count] = sorted[i];
      squares[count] = square;
      count += (int) (Double.doubleToRawLongBits(square - limit) >>> 63);
    }
    return count;
  }
}
