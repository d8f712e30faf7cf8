package org.spindrift.geometry;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.spindrift.geometry.Quadrilaterals.Extent;
import org.spindrift.settings.InputException;

/**
 * Finds the quadrilateral of a curvilinear grid that holds a point. The Earth is cut into buckets
 * of latitude and longitude, and each lists the quadrilaterals that may overlap it.
 */
final class CurvilinearSearch implements CornerSearch {
  /** The rounding of a computed position, in degrees. */
  private static final double ROUNDING = 1e-11;

  /**
   * Some models write 0 or -1 as the position of land that they do not compute. A quadrilateral
   * with a dry corner and this many times the median size is taken to end at such a cell.
   */
  private static final double FALSE_SIZE = 30;

  private static final int MAX_BUCKETS_PER_CELL = 4;

  private final Quadrilaterals shapes;
  private final double south;
  private final double west;
  private final double rowsPerDegree;
  private final double columnsPerDegree;
  private final int rows;
  private final int columns;

  /** The buckets that a whole turn of longitude would have. */
  private final int columnsPerTurn;

  /** Where each bucket's entries begin. */
  private final int[] starts;

  /** Each is a quadrilateral's first cell, or its complement if it is polar. */
  private final int[] entries;

  private record Candidate(int cell, Extent extent, int dryCorners) {
    double height() {
      return extent.north() - extent.south();
    }

    double width() {
      return extent.east() - extent.west();
    }

    double size() {
      return height() + width() * Sphere.fromAxis(extent.south() + height() / 2) / Sphere.RADIUS;
    }
  }

  CurvilinearSearch(GridLayout layout) {
    shapes = new Quadrilaterals(layout.mesh());
    List<Candidate> all = candidates(layout);
    double margin = 2 * Mesh.TOLERANCE;
    south = all.stream().mapToDouble(each -> each.extent.south()).min().orElseThrow() - margin;
    double north = all.stream().mapToDouble(each -> each.extent.north()).max().orElseThrow();
    double origin = all.get(0).extent.west();
    var wests =
        all.stream()
            .mapToDouble(each -> Quadrilaterals.shortest(each.extent.west() - origin))
            .summaryStatistics();
    west = origin + wests.getMin() - margin;
    double widest = all.stream().mapToDouble(Candidate::width).max().orElseThrow();
    double across = Math.min(360, wests.getMax() - wests.getMin() + widest + 2 * margin);
    double along = north + margin - south;
    double height = margin + all.stream().mapToDouble(Candidate::height).average().orElseThrow();
    double width = margin + all.stream().mapToDouble(Candidate::width).average().orElseThrow();
    double crowding = along / height * across / width / MAX_BUCKETS_PER_CELL / all.size();
    double scale = Math.sqrt(Math.max(1, crowding));
    rowsPerDegree = 1 / (scale * height);
    columnsPerTurn = (int) Math.ceil(360 / (scale * width));
    columnsPerDegree = columnsPerTurn / 360.0;
    rows = (int) (along * rowsPerDegree) + 1;
    columns = Math.min(columnsPerTurn, (int) (across * columnsPerDegree) + 1);
    starts = new int[rows * columns + 1];
    all.forEach(each -> forEachBucket(each.extent, bucket -> starts[bucket + 1]++));
    for (int bucket = 1; bucket < starts.length; bucket++) {
      starts[bucket] += starts[bucket - 1];
    }
    entries = new int[starts[starts.length - 1]];
    int[] next = starts.clone();
    for (Candidate each : all) {
      int entry = each.extent.isPolar() ? ~each.cell : each.cell;
      forEachBucket(each.extent, bucket -> entries[next[bucket]++] = entry);
    }
  }

  /** The wettest come first, since the cells that a grid repeats at a seam are often masked. */
  private List<Candidate> candidates(GridLayout layout) {
    List<Candidate> all =
        IntStream.range(0, layout.mesh().cells())
            .filter(shapes::exists)
            .mapToObj(cell -> new Candidate(cell, shapes.extent(cell), dryCorners(layout, cell)))
            .toList();
    if (all.isEmpty()) {
      throw new InputException(
          "model.geometry has no four neighbouring cells with a latitude and a longitude, so"
              + " nothing can be interpolated; use a grid of at least two rows and two columns");
    }
    double[] sizes =
        all.stream().filter(each -> each.dryCorners == 0).mapToDouble(Candidate::size).toArray();
    Arrays.sort(sizes);
    double limit = sizes.length == 0 ? Double.MAX_VALUE : FALSE_SIZE * sizes[sizes.length / 2];
    return all.stream()
        .filter(each -> each.dryCorners == 0 || each.size() <= limit)
        .sorted(Comparator.comparingInt(Candidate::dryCorners))
        .toList();
  }

  private int dryCorners(GridLayout layout, int cell) {
    int count = 0;
    for (int corner : shapes.corners(cell)) {
      count += layout.columnStart(corner) == layout.columnStart(corner + 1) ? 1 : 0;
    }
    return count;
  }

  private void forEachBucket(Extent extent, IntConsumer action) {
    double from = eastward(extent.west() - Mesh.TOLERANCE);
    double to = from + extent.east() - extent.west() + 2 * Mesh.TOLERANCE;
    int first = (int) (from * columnsPerDegree);
    int last = Math.min((int) (to * columnsPerDegree), first + columnsPerTurn - 1);
    int lastRow = (int) ((extent.north() + Mesh.TOLERANCE - south) * rowsPerDegree);
    int firstRow = (int) ((extent.south() - Mesh.TOLERANCE - south) * rowsPerDegree);
    for (int row = firstRow; row <= lastRow; row++) {
      for (int column = first; column <= last; column++) {
        action.accept(row * columns + column % columnsPerTurn);
      }
    }
  }

  /** Degrees east of the first bucket's edge. */
  private double eastward(double longitude) {
    double offset = longitude - west;
    return offset - 360 * Math.floor(offset / 360);
  }

  @Override
  public boolean find(double latitude, double longitude, Stencil stencil) {
    double row = (latitude - south) * rowsPerDegree;
    int column = (int) (eastward(longitude) * columnsPerDegree) % columnsPerTurn;
    if (!(row >= 0 && row < rows && Math.abs(latitude) <= 90 && Double.isFinite(longitude))
        || column >= columns) {
      return false;
    }
    int bucket = ((int) row) * columns + column;
    return search(bucket, latitude, longitude, false, stencil)
        || search(bucket, latitude, longitude, true, stencil);
  }

  private boolean hasPolar(int bucket) {
    for (int k = starts[bucket]; k < starts[bucket + 1]; k++) {
      if (entries[k] < 0) {
        return true;
      }
    }
    return false;
  }

  /**
   * A lenient search allows for coordinates that were stored as floats. It also tries both
   * projections, since a sliver lies between a polar quadrilateral and its other neighbours.
   */
  private boolean search(
      int bucket, double latitude, double longitude, boolean isLenient, Stencil stencil) {
    double tolerance = isLenient ? Mesh.TOLERANCE : ROUNDING;
    boolean triesBoth = isLenient && hasPolar(bucket);
    double x = Double.NaN;
    double y = Double.NaN;
    for (int k = starts[bucket]; k < starts[bucket + 1]; k++) {
      boolean isPolar = entries[k] < 0;
      int cell = isPolar ? ~entries[k] : entries[k];
      if (!isPolar && shapes.locate(cell, false, longitude, latitude, tolerance, stencil)) {
        return true;
      }
      if ((isPolar || triesBoth) && shapes.isNearPole(cell, latitude)) {
        if (Double.isNaN(x)) {
          x = Quadrilaterals.polarX(latitude, longitude);
          y = Quadrilaterals.polarY(latitude, longitude);
        }
        if (shapes.locate(cell, true, x, y, tolerance, stencil)) {
          return true;
        }
      }
    }
    return false;
  }
}
