package org.spindrift.io.table;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Reads the place of each row of one file, and the name of its profile or track. */
final class PlaceColumns {
  private static final double POLE = 90;
  private static final double TURN = 360;

  private final TableRequest.Places request;
  private final int[] columns;
  private final int[] axes;
  private final int[] labelColumns;
  private final boolean isOnSphere;
  private final String depthUnit;
  private final double[][] coordinates = new double[PlacedReadings.AXES][0];
  private long[] labels = {};
  private int capacity;
  private int rows;

  PlaceColumns(Header header, TableRequest.Places request) {
    this.request = request;
    List<String> keys = request.keys();
    columns = new int[keys.size()];
    Arrays.setAll(columns, i -> header.find(request.columns().subList(i, i + 1), keys.get(i))[0]);
    axes = IntStream.range(0, keys.size()).map(i -> keys.get(i).equals("depth") ? 2 : i).toArray();
    labelColumns = header.find(request.labels(), "withhold.by");
    isOnSphere = keys.contains("latitude");
    depthUnit = keys.contains("depth") ? header.unit(columns[keys.indexOf("depth")]) : "";
    if (Arrays.stream(columns).distinct().count() < columns.length) {
      throw header.error("two of %s name one column; give each its own", String.join(", ", keys));
    }
  }

  IntStream columns() {
    return IntStream.concat(Arrays.stream(columns), Arrays.stream(labelColumns));
  }

  /** The place of a row that has no value is of no use, and may be anything. */
  void read(RowCursor row, ValueColumns values, boolean hasValue) {
    if (rows == capacity) {
      resize(2 * rows + 16);
    }
    for (int i = 0; i < columns.length; i++) {
      coordinates[axes[i]][rows] = hasValue ? coordinate(row, values, i) : Double.NaN;
    }
    if (labelColumns.length > 0) {
      labels[rows] = label(row);
    }
    rows++;
  }

  private double coordinate(RowCursor row, ValueColumns values, int i) {
    double number = values.coordinate(columns[i], isOnSphere && i == 0 ? POLE : TURN);
    if (isOnSphere && axes[i] < 2 && Math.abs(number) > (i == 0 ? POLE : 2 * TURN)) {
      throw row.error(
          columns[i],
          "is not a %s in degrees; check that latitude and longitude name the right columns, or list it in missing"
              .formatted(request.keys().get(i)));
    }
    return number;
  }

  private long label(RowCursor row) {
    Cell text = row.join(labelColumns).asText();
    long hash = 0;
    for (int at = text.from; at < text.to; at++) {
      hash = PlacedReadings.hash(hash, text.bytes[at]);
    }
    return hash;
  }

  private void resize(int size) {
    capacity = size;
    for (int axis : axes) {
      coordinates[axis] = Arrays.copyOf(coordinates[axis], size);
    }
    labels = Arrays.copyOf(labels, labelColumns.length == 0 ? 0 : size);
  }

  PlacedReadings finish(Readings readings) {
    resize(rows);
    return new PlacedReadings(readings, coordinates, labels, depthUnit);
  }
}
