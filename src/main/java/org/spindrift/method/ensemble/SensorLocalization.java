package org.spindrift.method.ensemble;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.spindrift.geometry.Geometry;
import org.spindrift.math.kernel.Rows;
import org.spindrift.method.MethodContext;
import org.spindrift.method.ensemble.local.Localization;
import org.spindrift.observation.Sensor;
import org.spindrift.settings.InputException;

/**
 * What sensors say of their own localisation.
 *
 * @param positions for each sensor, where each of its entries lies; empty for the default
 */
public record SensorLocalization(List<Sensor> sensors, List<List<StatedPlace>> positions)
    implements Serializable {
  static final SensorLocalization NONE = new SensorLocalization(List.of(), List.of());

  /** In the geometry's coordinates. The level is NaN unless it is stated. */
  private record StatedPlace(double[] point, double level) implements Serializable {}

  public static SensorLocalization of(MethodContext context) {
    List<Sensor> sensors = context.sensors();
    return sensors.stream()
            .allMatch(each -> Double.isNaN(each.halfWidth()) && each.positions().length == 0)
        ? NONE
        : new SensorLocalization(
            sensors, sensors.stream().map(each -> positions(each, context.geometry())).toList());
  }

  private static List<StatedPlace> positions(Sensor sensor, Geometry geometry) {
    int axes = geometry.axes();
    double[][] rows = sensor.positions();
    if (rows.length == 0) {
      return List.of();
    }
    rows = axes == 1 && rows.length == 1 && rows[0].length > 1 ? Rows.transpose(rows) : rows;
    boolean isOnEarth = axes == 3;
    boolean isValid =
        (rows.length == 1 || rows.length == sensor.size())
            && Stream.of(rows)
                .allMatch(
                    row ->
                        isOnEarth
                            ? (row.length == 2 || row.length == 3) && Math.abs(row[0]) <= 90
                            : row.length == axes);
    if (!isValid) {
      throw new InputException(
          "sensors.%s.position must be %s, or a list with one for each of the sensor's %d values",
          sensor.name(),
          isOnEarth
              ? "[latitude, longitude] or [latitude, longitude, depth]"
              : axes == 2 ? "[x, y]" : "a number",
          sensor.size());
    }
    List<StatedPlace> stated =
        Stream.of(rows)
            .map(
                row ->
                    new StatedPlace(
                        geometry.point(row[0], row.length > 1 ? row[1] : 0),
                        row.length > 2 ? row[2] : Double.NaN))
            .toList();
    return stated.size() == 1 ? Collections.nCopies(sensor.size(), stated.get(0)) : stated;
  }

  public boolean isEmpty() {
    return sensors.isEmpty();
  }

  /** Of values with these entries; empty if no sensor has a say. */
  double[] halfWidths(int[] entries, Localization localization) {
    return Arrays.stream(entries, 0, isEmpty() ? 0 : entries.length)
        .mapToDouble(entry -> sensors.get(Sensor.indexOf(sensors, entry)).halfWidth())
        .map(own -> Double.isNaN(own) ? localization.halfWidth() : own)
        .toArray();
  }

  /** Writes the stated positions over the default ones. */
  void move(int[] entries, double[] points, double[] levels) {
    for (int k = 0; k < entries.length && !isEmpty(); k++) {
      int sensor = Sensor.indexOf(sensors, entries[k]);
      if (!positions.get(sensor).isEmpty()) {
        StatedPlace own = positions.get(sensor).get(entries[k] - sensors.get(sensor).first());
        System.arraycopy(own.point, 0, points, k * own.point.length, own.point.length);
        levels[k] = Double.isNaN(own.level) ? levels[k] : own.level;
      }
    }
  }
}
