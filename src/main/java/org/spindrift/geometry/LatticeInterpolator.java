package org.spindrift.geometry;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.spindrift.settings.InputException;

/**
 * Interpolates a state that has one component at each node of a lattice, in one or two dimensions.
 *
 * @param components gives the component of a node, where the second coordinate counts fastest
 */
record LatticeInterpolator(CornerSearch search, boolean isLine, IntUnaryOperator components)
    implements Interpolator {
  /** Degrees that were recovered from a vector are rounded to the inverse of this. */
  private static final double STEPS_PER_DEGREE = 1e10;

  private static final LatticeAxis NO_AXIS = new LatticeAxis(new double[1], 0, 0);

  static Interpolator of(RegularLine line) {
    LatticeAxis axis = counting(line.size(), line.wraps() ? line.size() : 0);
    return new LatticeInterpolator(CornerSearch.lattice(axis, NO_AXIS), true, node -> node);
  }

  static Interpolator of(RegularPlane plane) {
    int rows = plane.rows();
    CornerSearch search = CornerSearch.lattice(counting(plane.columns(), 0), counting(rows, 0));
    return new LatticeInterpolator(
        search, false, node -> node % rows * plane.columns() + node / rows);
  }

  static Interpolator of(ScatteredPoints points) {
    double[] x = points.coordinates()[0];
    boolean isLine = points.axes() == 1;
    double[] y = isLine ? new double[x.length] : points.coordinates()[1];
    return of(x, y, isLine, 0, isLine ? "x" : "x and y");
  }

  static Interpolator of(Sphere sphere) {
    double[] latitudes = new double[sphere.size()];
    double[] longitudes = new double[sphere.size()];
    for (int i = 0; i < latitudes.length; i++) {
      double[] at = sphere.position(i);
      latitudes[i] = degrees(at[2], StrictMath.hypot(at[0], at[1]));
      double longitude = degrees(at[1], at[0]);
      longitudes[i] = longitude == -180 ? 180 : longitude;
    }
    // The lattice begins after the widest gap.
    double[] nodes = nodes(longitudes);
    int first = 0;
    double widest = nodes[0] + 360 - nodes[nodes.length - 1];
    for (int k = 1; k < nodes.length; k++) {
      first = nodes[k] - nodes[k - 1] > widest ? k : first;
      widest = Math.max(widest, nodes[k] - nodes[k - 1]);
    }
    double west = nodes[first];
    Arrays.setAll(longitudes, i -> longitudes[i] + (longitudes[i] < west ? 360 : 0));
    return of(latitudes, longitudes, false, 360, "latitude and longitude");
  }

  private static Interpolator of(
      double[] first, double[] second, boolean isLine, double period, String keys) {
    double[] rows = nodes(first);
    double[] columns = nodes(second);
    int[] components = new int[first.length];
    Arrays.fill(components, -1);
    if ((long) rows.length * columns.length == first.length) {
      for (int i = 0; i < first.length; i++) {
        int row = Arrays.binarySearch(rows, first[i] + 0.0);
        components[row * columns.length + Arrays.binarySearch(columns, second[i] + 0.0)] = i;
      }
    }
    if (Arrays.stream(components).anyMatch(component -> component < 0)) {
      throw new InputException(
          "model.geometry does not have one component %s %s, so the state cannot be interpolated;"
              + " give the sensor components or a matrix in place of a position for each row",
          isLine ? "at each" : "for each pair of", keys);
    }
    double tolerance = period == 0 ? 0 : 1 / STEPS_PER_DEGREE;
    CornerSearch search =
        CornerSearch.lattice(
            new LatticeAxis(rows, 0, tolerance), new LatticeAxis(columns, period, tolerance));
    return new LatticeInterpolator(search, isLine, node -> components[node]);
  }

  private static LatticeAxis counting(int count, double period) {
    return new LatticeAxis(IntStream.range(0, count).asDoubleStream().toArray(), period, 0);
  }

  /** Adding zero turns -0.0 into 0.0. */
  private static double[] nodes(double[] coordinates) {
    return Arrays.stream(coordinates).map(x -> x + 0.0).sorted().distinct().toArray();
  }

  private static double degrees(double y, double x) {
    return Math.rint(Math.toDegrees(StrictMath.atan2(y, x)) * STEPS_PER_DEGREE) / STEPS_PER_DEGREE;
  }

  @Override
  public Outcome locate(double first, double second, double depth, Stencil stencil) {
    stencil.level = 0;
    if (!search.find(first, isLine ? 0 : second, stencil)) {
      return Outcome.OUTSIDE;
    }
    stencil.nearest = components.applyAsInt(stencil.nearestCorner);
    stencil.size = 0;
    for (int corner = 0; corner < Stencil.CORNERS; corner++) {
      stencil.add(components.applyAsInt(stencil.corners[corner]), stencil.cornerWeights[corner]);
    }

    return Outcome.INSIDE;
  }
}
