package org.spindrift.io.grid;

import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.IntSummaryStatistics;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import org.spindrift.geometry.Mesh;
import org.spindrift.settings.InputException;

/**
 * The rows and columns to read. A regular grid is reordered to run from south to north and from
 * west to east, so that the storage order changes no result.
 */
record GridWindow(Axes axes, Mesh mesh, IndexSelection rows, IndexSelection columns) {
  static GridWindow of(NetcdfFile file, GridVariable.Request request) {
    Axes axes =
        new Axes(file.variable(request.variable()), request.coordinates(), request.allowsMembers());
    GridWindow window =
        axes.isRegular()
            ? regular(axes, request.box())
            : curvilinear(axes, axes.rows, axes.columns);
    if (!axes.isRegular() && request.box().isPresent()) {
      window = window.around(request.box().get());
    }
    if (Arrays.stream(window.mesh.latitudes()).anyMatch(latitude -> Math.abs(latitude) > 90)) {
      throw file.error(
          "%s has values beyond 90 degrees; declare them as its _FillValue, or mend them",
          axes.latitude);
    }
    return window;
  }

  /** The frames from {@code from} up to, but not including, {@code to}. */
  double[] readFrames(int from, int to) {
    return IndexSelection.read(
        axes.variable, axes.frames.range(from, to), axes.levels, rows, columns);
  }

  /** Some levels of the first frame. */
  double[] readLevels(int from, int to) {
    return IndexSelection.read(axes.variable, axes.levels.range(from, to), rows, columns);
  }

  double valuesPerFrame() {
    return (double) axes.levels.size() * rows.span() * columns.span();
  }

  private static GridWindow regular(Axes axes, Optional<LatLonBox> box) {
    double[] latitudes = IndexSelection.read(axes.latitude, axes.rows);
    double[] longitudes = IndexSelection.read(axes.longitude, axes.columns);
    // 358, 359, 0, 1 becomes 358, 359, 360, 361.
    for (int i = 1; i < longitudes.length; i++) {
      longitudes[i] -= 360 * Math.rint((longitudes[i] - longitudes[i - 1]) / 360);
    }
    int[] rows =
        Arrays.stream(ascendingOrder(axes.latitude, latitudes))
            .filter(i -> box.isEmpty() || box.get().containsLatitude(latitudes[i]))
            .toArray();
    int[] all = ascendingOrder(axes.longitude, longitudes);
    double first = longitudes[all[0]];
    double west = box.map(LatLonBox::west).orElse(first);
    // Some grids repeat their first columns after a full turn.
    int[] columns =
        Arrays.stream(all)
            .filter(i -> longitudes[i] < first + 360 - Mesh.TOLERANCE)
            .filter(i -> box.isEmpty() || box.get().containsLongitude(longitudes[i]))
            .boxed()
            .sorted(Comparator.comparingDouble(i -> LatLonBox.eastOf(west, longitudes[i])))
            .mapToInt(i -> i)
            .toArray();
    if (rows.length == 0 || columns.length == 0) {
      throw emptyBoxError(axes, latitudes, longitudes);
    }
    axes.file.checkedSize((double) rows.length * columns.length, "the grid");
    double[] north = Arrays.stream(rows).mapToDouble(i -> latitudes[i]).toArray();
    double[] east =
        Arrays.stream(columns).mapToDouble(i -> LatLonBox.eastOf(west, longitudes[i])).toArray();
    Mesh mesh = new Mesh(rows.length, columns.length, true, north, east);
    return new GridWindow(axes, mesh, axes.rows.only(rows), axes.columns.only(columns));
  }

  private static int[] ascendingOrder(NetcdfVariable axis, double[] values) {
    int last = values.length - 1;
    int[] order =
        IntStream.rangeClosed(0, last).map(i -> values[0] > values[last] ? last - i : i).toArray();
    if (!(Math.abs(values[0]) < 1e4)
        || !IntStream.range(0, last).allMatch(i -> values[order[i]] < values[order[i + 1]])) {
      throw axis.file()
          .error(
              "%s has missing values, or is not degrees that only rise or only fall; mend it",
              axis);
    }
    return order;
  }

  private static GridWindow curvilinear(Axes axes, IndexSelection rows, IndexSelection columns) {
    double[] latitudes = IndexSelection.read(axes.latitude, rows, columns);
    double[] longitudes = IndexSelection.read(axes.longitude, rows, columns);
    Mesh mesh = new Mesh(rows.size(), columns.size(), false, latitudes, longitudes);
    return new GridWindow(axes, mesh, rows, columns);
  }

  /** The smallest rectangle of a curvilinear grid that holds every cell of the box. */
  private GridWindow around(LatLonBox box) {
    int[] inside =
        IntStream.range(0, mesh.latitudes().length)
            .filter(i -> box.containsLatitude(mesh.latitudes()[i]))
            .filter(i -> box.containsLongitude(mesh.longitudes()[i]))
            .toArray();
    if (inside.length == 0) {
      throw emptyBoxError(axes, mesh.latitudes(), mesh.longitudes());
    }
    int width = columns.size();
    IntSummaryStatistics across = Arrays.stream(inside).map(i -> i % width).summaryStatistics();
    IndexSelection along = rows.range(inside[0] / width, inside[inside.length - 1] / width + 1);
    return curvilinear(axes, along, columns.range(across.getMin(), across.getMax() + 1));
  }

  private static InputException emptyBoxError(Axes axes, double[] latitudes, double[] longitudes) {
    return axes.file.error(
        "no cell lies in the box; choose one within latitudes %s and longitudes %s",
        extent(latitudes), extent(longitudes));
  }

  private static String extent(double[] all) {
    DoubleSummaryStatistics known = Arrays.stream(all).filter(Double::isFinite).summaryStatistics();
    return String.format(Locale.ROOT, "%.2f to %.2f", known.getMin(), known.getMax());
  }
}
