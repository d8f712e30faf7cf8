package org.spindrift.io.grid;

import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.IntSummaryStatistics;
import java.util.Optional;
import java.util.stream.IntStream;
import org.spindrift.geometry.Mesh;
import org.spindrift.settings.InputException;

/**
 * The rows and columns to read. A regular grid is reordered to run from south to north and from
 * west to east, so that the storage order changes no result.
 */
record GridWindow(Mesh mesh, IndexSelection rows, IndexSelection columns) {
  static GridWindow of(
      NetcdfFile file, NetcdfVariable variable, Axes axes, Optional<LatLonBox> box) {
    IndexSelection rows = IndexSelection.all(file, variable, axes.row());
    IndexSelection columns = IndexSelection.all(file, variable, axes.column());
    GridWindow window =
        axes.isRegular()
            ? regular(file, axes, rows, columns, box)
            : curvilinear(file, axes, rows, columns, box);
    if (Arrays.stream(window.mesh.latitudes()).anyMatch(latitude -> Math.abs(latitude) > 90)) {
      throw file.error(
          "%s has values beyond 90 degrees; declare them as its _FillValue, or mend them",
          axes.latitude().quotedName());
    }
    return window;
  }

  private static GridWindow regular(
      NetcdfFile file,
      Axes axes,
      IndexSelection rows,
      IndexSelection columns,
      Optional<LatLonBox> box) {
    double[] latitudes = IndexSelection.read(file, axes.latitude(), rows);
    double[] longitudes = IndexSelection.read(file, axes.longitude(), columns);
    unwrap(longitudes);
    int[] northwards =
        Arrays.stream(ascendingOrder(file, axes.latitude(), latitudes))
            .filter(i -> box.isEmpty() || box.get().containsLatitude(latitudes[i]))
            .toArray();
    int[] all = ascendingOrder(file, axes.longitude(), longitudes);
    double first = longitudes[all[0]];
    double west = box.map(LatLonBox::west).orElse(first);
    // Some grids repeat their first columns after a full turn.
    int[] eastwards =
        Arrays.stream(all)
            .filter(i -> longitudes[i] < first + 360 - Mesh.TOLERANCE)
            .filter(i -> box.isEmpty() || box.get().containsLongitude(longitudes[i]))
            .boxed()
            .sorted(Comparator.comparingDouble(i -> LatLonBox.eastOf(west, longitudes[i])))
            .mapToInt(i -> i)
            .toArray();
    if (northwards.length == 0 || eastwards.length == 0) {
      throw emptyBoxError(file, latitudes, longitudes);
    }
    GridLimits.checkedSize(
        (double) northwards.length * eastwards.length, file.location + ": the grid");
    return new GridWindow(
        new Mesh(
            northwards.length,
            eastwards.length,
            true,
            Arrays.stream(northwards).mapToDouble(i -> latitudes[i]).toArray(),
            Arrays.stream(eastwards)
                .mapToDouble(i -> LatLonBox.eastOf(west, longitudes[i]))
                .toArray()),
        new IndexSelection(rows.dimension(), northwards),
        new IndexSelection(columns.dimension(), eastwards));
  }

  /** 358, 359, 0, 1 becomes 358, 359, 360, 361. */
  private static void unwrap(double[] longitudes) {
    for (int i = 1; i < longitudes.length; i++) {
      longitudes[i] -= 360 * Math.rint((longitudes[i] - longitudes[i - 1]) / 360);
    }
  }

  private static int[] ascendingOrder(NetcdfFile file, NetcdfVariable axis, double[] values) {
    int last = values.length - 1;
    int[] order =
        IntStream.rangeClosed(0, last).map(i -> values[0] > values[last] ? last - i : i).toArray();
    if (!(Math.abs(values[0]) < 1e4)
        || !IntStream.range(0, last).allMatch(i -> values[order[i]] < values[order[i + 1]])) {
      throw file.error(
          "%s has missing values, or is not degrees that only rise or only fall; mend it",
          axis.quotedName());
    }
    return order;
  }

  /** The smallest rectangle of rows and columns that holds every cell of the box. */
  private static GridWindow curvilinear(
      NetcdfFile file,
      Axes axes,
      IndexSelection rows,
      IndexSelection columns,
      Optional<LatLonBox> box) {
    double[] latitudes = IndexSelection.read(file, axes.latitude(), rows, columns);
    double[] longitudes = IndexSelection.read(file, axes.longitude(), rows, columns);
    int width = columns.size();
    if (box.isEmpty()) {
      return new GridWindow(
          new Mesh(rows.size(), width, false, latitudes, longitudes), rows, columns);
    }
    int[] inside =
        IntStream.range(0, latitudes.length)
            .filter(i -> box.get().containsLatitude(latitudes[i]))
            .filter(i -> box.get().containsLongitude(longitudes[i]))
            .toArray();
    if (inside.length == 0) {
      throw emptyBoxError(file, latitudes, longitudes);
    }
    IntSummaryStatistics insideColumns =
        Arrays.stream(inside).map(i -> i % width).summaryStatistics();
    return curvilinear(
        file,
        axes,
        IndexSelection.range(
            rows.dimension(), inside[0] / width, inside[inside.length - 1] / width + 1),
        IndexSelection.range(
            columns.dimension(), insideColumns.getMin(), insideColumns.getMax() + 1),
        Optional.empty());
  }

  private static InputException emptyBoxError(
      NetcdfFile file, double[] latitudes, double[] longitudes) {
    DoubleSummaryStatistics north =
        Arrays.stream(latitudes).filter(Double::isFinite).summaryStatistics();
    DoubleSummaryStatistics east =
        Arrays.stream(longitudes).filter(Double::isFinite).summaryStatistics();
    return file.error(
        "no cell lies in the box; choose one within latitudes %.2f to %.2f and longitudes %.2f to"
            + " %.2f",
        north.getMin(), north.getMax(), east.getMin(), east.getMax());
  }
}
