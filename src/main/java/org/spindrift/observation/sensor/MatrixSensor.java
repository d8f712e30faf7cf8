package org.spindrift.observation.sensor;

import java.util.List;
import java.util.function.IntFunction;
import org.spindrift.math.linalg.ArrayKeys;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.linalg.LinearMap;
import org.spindrift.observation.ObservationModel;
import org.spindrift.observation.SensorContext;
import org.spindrift.settings.Key;
import org.spindrift.settings.Section;

/** Observes H x, for a constant matrix H. */
final class MatrixSensor {
  static final SensorType TYPE =
      new SensorType(
          List.of(
              Key.optional(
                  "matrix", "identity", "see H x: a list of rows, or a table as { file = ... }")),
          (sensor, context) -> sensor.has("matrix"),
          MatrixSensor::read);

  private MatrixSensor() {}

  private static ObservationModel read(
      Section sensor, SensorContext context, IntFunction<Covariance> noise) {
    double[][] rows =
        new ArrayKeys(sensor).rows("matrix", context.observables(), ArrayKeys.PER_COMPONENT);
    return context.observe(LinearMap.of(rows), noise.apply(rows.length));
  }
}
