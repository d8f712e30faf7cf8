package org.spindrift.geometry;

import java.util.Arrays;
import java.util.Comparator;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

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
    int[] order =
        IntStream.range(0, depths.length)
            .boxed()
            .sorted(Comparator.comparingDouble(i -> depths[i]))
            .mapToInt(i -> i)
            .toArray();
    double[] rising = Arrays.stream(order).mapToDouble(i -> depths[i]).toArray();
    return Arrays.stream(wanted)
        .mapToInt(value -> nearestOnAxis(rising, Math.abs(value), 0))
        .map(i -> i < 0 ? -1 : order[i])
        .toArray();
  }

  private static int[] byAxes(Mesh points, Mesh grid) {
    double[] longitudes = grid.longitudes();
    double middle = (longitudes[0] + longitudes[longitudes.length - 1]) / 2;
    // A single row or column is taken to be as wide as the cells of the other axis.
    double width = Math.max(step(grid.latitudes(), 0, 0), step(longitudes, 0, 0));
    return IntStream.range(0, points.cells())
        .map(
            cell -> {
              int row = nearestOnAxis(grid.latitudes(), points.latitude(cell), width);
              int column =
                  nearestOnAxis(
                      longitudes,
                      points.longitude(cell)
                          - 360 * Math.rint((points.longitude(cell) - middle) / 360),
                      width);
              return row < 0 || column < 0 ? -1 : row * grid.columns() + column;
            })
        .toArray();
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
    int firstPoint = grid.cells();
    Geometry sphere =
        Geometry.sphere(
            joined(grid, points, Mesh::latitude), joined(grid, points, Mesh::longitude));
    int[] cells = IntStream.range(0, firstPoint).filter(grid::hasPosition).toArray();
    double[] reach =
        Arrays.stream(cells).mapToDouble(cell -> halfDiagonal(sphere, grid, cell)).toArray();
    double widest = Arrays.stream(reach).max().orElse(0);
    double typical = Arrays.stream(reach).average().orElse(0);
    NeighbourSearch index = sphere.index(cells);
    return IntStream.range(0, points.cells())
        .map(
            cell -> {
              if (!points.hasPosition(cell)) {
                return -1;
              }
              // A few distorted cells must not make every search a wide one.
              int found = closest(index, firstPoint + cell, typical);
              found = found >= 0 ? found : closest(index, firstPoint + cell, widest);
              return found >= 0 && sphere.distance(firstPoint + cell, cells[found]) <= reach[found]
                  ? cells[found]
                  : -1;
            })
        .toArray();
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

  private static double[] joined(
      Mesh first, Mesh second, ToDoubleBiFunction<Mesh, Integer> coordinate) {
    return Stream.of(first, second)
        .flatMapToDouble(
            mesh ->
                IntStream.range(0, mesh.cells())
                    .mapToDouble(
                        cell -> mesh.hasPosition(cell) ? coordinate.applyAsDouble(mesh, cell) : 0))
        .toArray();
  }

  private static double halfDiagonal(Geometry geometry, Mesh grid, int cell) {
    int row = cell / grid.columns();
    int column = cell % grid.columns();
    double longest = 0;
    for (int other : new int[] {Math.max(0, row - 1), Math.min(grid.rows() - 1, row + 1)}) {
      for (int across :
          new int[] {Math.max(0, column - 1), Math.min(grid.columns() - 1, column + 1)}) {
        int corner = other * grid.columns() + across;
        longest = Math.max(longest, grid.hasPosition(corner) ? geometry.distance(cell, corner) : 0);
      }
    }
    return longest / 2;
  }
}
