package org.spindrift.method.ensemble;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.spindrift.geometry.Geometry;
import org.spindrift.math.kernel.Rows;
import org.spindrift.method.MethodContext;
import org.spindrift.method.ensemble.local.Localization;
import org.spindrift.observation.Sensor;

/**
 * What sensors say of their own localisation.
 *
 * @param points for each sensor, the coordinates of each entry; without rows for the default
 */
public record SensorLocalization(List<Sensor> sensors, List<double[][]> points)
    implements Serializable {
  static final SensorLocalization NONE = new SensorLocalization(List.of(), List.of());

  static SensorLocalization of(MethodContext context) {
    List<Sensor> sensors = context.sensors();
    if (sensors.stream()
        .allMatch(each -> Double.isNaN(each.halfWidth()) && each.positions().length == 0)) {
      return NONE;
    }
    Geometry geometry = context.geometry();
    UnaryOperator<double[]> point =
        given -> geometry.point(given[0], given.length > 1 ? given[1] : 0);
    return new SensorLocalization(
        sensors, sensors.stream().map(each -> Rows.each(each.positions(), point)).toList());
  }

  boolean isEmpty() {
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
  void move(int[] entries, double[] defaultPoints, double[] levels) {
    for (int k = 0; k < entries.length && !isEmpty(); k++) {
      int index = Sensor.indexOf(sensors, entries[k]);
      Sensor sensor = sensors.get(index);
      if (sensor.positions().length > 0) {
        double[] point = points.get(index)[entries[k] - sensor.first()];
        System.arraycopy(point, 0, defaultPoints, k * point.length, point.length);
        double[] given = sensor.positions()[entries[k] - sensor.first()];
        levels[k] = given.length > 2 ? given[2] : levels[k];
      }
    }
  }
}
