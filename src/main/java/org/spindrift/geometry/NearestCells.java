package org.spindrift.geometry;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;

/** Finds the cell of one grid in which each cell of another lies. Outside the grid that is -1. */
public final class NearestCells {
  private NearestCells() {}

  /** For each cell of {@code points}, the nearest of {@code grid}. */
  public static int[] cells(Mesh points, Mesh grid) {
    if (points.matches(grid)) {
      return IntStream.range(0, points.cells()).toArray();
    }
    return grid.isRegular() ? byAxes(points, grid) : bySearch(points, grid);
  }

  /** For each of the wanted depths, the nearest of the levels, in whatever order and sign. */
  public static int[] levels(double[] wanted, double[] levels) {
    double[] depths = Arrays.stream(levels).map(Math::abs).toArray();
    double[] rising = Arrays.stream(depths).sorted().toArray();
    return Arrays.stream(wanted)
        .mapToInt(value -> nearestOnAxis(rising, Math.abs(value), 0))
        .map(i -> i < 0 ? -1 : ArrayUtils.indexOf(depths, rising[i]))
        .toArray();
  }

  private static int[] byAxes(Mesh points, Mesh grid) {
    double[] longitudes = grid.longitudes();
    double middle = (longitudes[0] + longitudes[longitudes.length - 1]) / 2;
    // A single row or column is taken to be as wide as the cells of the other axis.
    double width = Math.max(step(grid.latitudes(), 0, 0), step(longitudes, 0, 0));
    int[] nearest = new int[points.cells()];
    for (int cell = 0; cell < nearest.length; cell++) {
      double turns = Math.rint((points.longitude(cell) - middle) / 360);
      int row = nearestOnAxis(grid.latitudes(), points.latitude(cell), width);
      int column = nearestOnAxis(longitudes, points.longitude(cell) - 360 * turns, width);
      nearest[cell] = row < 0 || column < 0 ? -1 : row * grid.columns() + column;
    }
    return nearest;
  }

  private static double step(double[] axis, int from, double loneStep) {
    return axis.length < 2 ? loneStep : axis[from + 1] - axis[from];
  }

  /** The nearest index, or -1 if the value is more than half a step outside the axis. */
  private static int nearestOnAxis(double[] rising, double value, double loneStep) {
    int last = rising.length - 1;
    if (!(value >= rising[0] - step(rising, 0, loneStep) / 2 - Mesh.TOLERANCE
        && value <= rising[last] + step(rising, last - 1, loneStep) / 2 + Mesh.TOLERANCE)) {
      return -1;
    }
    int found = Arrays.binarySearch(rising, value);
    int above = Math.min(last, found < 0 ? -found - 1 : found);
    return above > 0 && value - rising[above - 1] <= rising[above] - value ? above - 1 : above;
  }

  private static int[] bySearch(Mesh points, Mesh grid) {
    int[] cells = IntStream.range(0, grid.cells()).filter(grid::hasPosition).toArray();
    // One geometry holds the grid's cells and then the points. Those off the Earth are never used.
    double[][] degrees = new double[2][grid.cells() + points.cells()];
    for (int i = 0; i < degrees[0].length; i++) {
      Mesh mesh = i < grid.cells() ? grid : points;
      int cell = i < grid.cells() ? i : i - grid.cells();
      degrees[0][i] = mesh.hasPosition(cell) ? mesh.latitude(cell) : 0;
      degrees[1][i] = mesh.hasPosition(cell) ? mesh.longitude(cell) : 0;
    }
    Geometry sphere = Geometry.sphere(degrees[0], degrees[1]);
    double[] reach = Arrays.stream(cells).mapToDouble(c -> halfDiagonal(sphere, grid, c)).toArray();
    double widest = Arrays.stream(reach).max().orElse(0);
    double typical = Arrays.stream(reach).average().orElse(0);
    NeighbourSearch index = sphere.index(cells);
    int[] nearest = new int[points.cells()];
    Arrays.fill(nearest, -1);
    for (int cell : IntStream.range(0, points.cells()).filter(points::hasPosition).toArray()) {
      // A few distorted cells must not make every search a wide one.
      int found = closest(index, grid.cells() + cell, typical);
      found = found >= 0 ? found : closest(index, grid.cells() + cell, widest);
      if (found >= 0 && sphere.distance(grid.cells() + cell, cells[found]) <= reach[found]) {
        nearest[cell] = cells[found];
      }
    }
    return nearest;
  }

  private static int closest(NeighbourSearch index, int point, double radius) {
    int[] best = {-1};
    double[] least = {Double.POSITIVE_INFINITY};
    index.forEachWithin(
        point,
        radius,
        (found, distance) -> {
          if (distance < least[0]) {
            least[0] = distance;
            best[0] = found;
          }
        });
    return best[0];
  }

  private static double halfDiagonal(Geometry geometry, Mesh grid, int cell) {
    int width = grid.columns();
    double longest = 0;
    for (int down :
        new int[] {cell < width ? 0 : -width, cell + width < grid.cells() ? width : 0}) {
      for (int across : new int[] {cell % width > 0 ? -1 : 0, cell % width < width - 1 ? 1 : 0}) {
        int corner = cell + down + across;
        longest = Math.max(longest, grid.hasPosition(corner) ? geometry.distance(cell, corner) : 0);
      }
    }
    return longest / 2;
  }
}
