package org.spindrift.geometry;

import java.util.Arrays;
import java.util.Comparator;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds the cell of one grid in which each cell of another lies. Outside the grid that is -1. */
public final class NearestCells {
  /** In degrees: what a float's rounding can move a coordinate by. */
  private static final double SLACK = 3e-5;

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
    double[] sizes = Arrays.stream(levels).map(Math::abs).toArray();
    int[] order =
        IntStream.range(0, sizes.length)
            .boxed()
            .sorted(Comparator.comparingDouble(i -> sizes[i]))
            .mapToInt(i -> i)
            .toArray();
    double[] rising = Arrays.stream(order).mapToDouble(i -> sizes[i]).toArray();
    return Arrays.stream(wanted)
        .mapToInt(value -> along(rising, Math.abs(value), 0))
        .map(i -> i < 0 ? -1 : order[i])
        .toArray();
  }

  private static int[] byAxes(Mesh points, Mesh grid) {
    double[] longitudes = grid.longitudes();
    double middle = (longitudes[0] + longitudes[longitudes.length - 1]) / 2;
    // A lone row or column is taken to be as wide as the other axis' cells.
    double width = Math.max(step(grid.latitudes(), 0, 0), step(longitudes, 0, 0));
    return IntStream.range(0, points.cells())
        .map(
            cell -> {
              int row = along(grid.latitudes(), points.latitude(cell), width);
              int column =
                  along(
                      longitudes,
                      points.longitude(cell)
                          - 360 * Math.rint((points.longitude(cell) - middle) / 360),
                      width);
              return row < 0 || column < 0 ? -1 : row * grid.columns() + column;
            })
        .toArray();
  }

  private static double step(double[] axis, int from, double lone) {
    return axis.length < 2 ? lone : axis[from + 1] - axis[from];
  }

  /** The outermost cells reach half a step beyond their centres. */
  private static int along(double[] rising, double value, double lone) {
    int last = rising.length - 1;
    if (!(value >= rising[0] - step(rising, 0, lone) / 2 - SLACK
        && value <= rising[last] + step(rising, last - 1, lone) / 2 + SLACK)) {
      return -1;
    }
    int found = Arrays.binarySearch(rising, value);
    int above = Math.min(last, found < 0 ? -found - 1 : found);
    return above > 0 && value - rising[above - 1] <= rising[above] - value ? above - 1 : above;
  }

  private static int[] bySearch(Mesh points, Mesh grid) {
    int shift = grid.cells();
    Geometry both =
        Geometry.sphere(
            joined(grid, points, Mesh::latitude), joined(grid, points, Mesh::longitude));
    int[] sites = IntStream.range(0, shift).filter(grid::isPlaced).toArray();
    double[] reach =
        Arrays.stream(sites).mapToDouble(cell -> halfDiagonal(both, grid, cell)).toArray();
    double widest = Arrays.stream(reach).max().orElse(0);
    double usual = Arrays.stream(reach).average().orElse(0);
    NeighbourSearch index = both.index(sites);
    return IntStream.range(0, points.cells())
        .map(
            cell -> {
              if (!points.isPlaced(cell)) {
                return -1;
              }
              // A few distorted cells must not make every search a wide one.
              int site = closest(index, shift + cell, usual);
              site = site >= 0 ? site : closest(index, shift + cell, widest);
              return site >= 0 && both.distance(shift + cell, sites[site]) <= reach[site]
                  ? sites[site]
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
        (site, distance) -> {
          if (distance < least[0]) {
            least[0] = distance;
            best[0] = site;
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
                        cell -> mesh.isPlaced(cell) ? coordinate.applyAsDouble(mesh, cell) : 0))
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
        longest = Math.max(longest, grid.isPlaced(corner) ? geometry.distance(cell, corner) : 0);
      }
    }
    return longest / 2;
  }
}
