package org.spindrift.observation.sensor;

import java.util.List;
import org.spindrift.math.linalg.ArrayKeys;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.linalg.LinearMap;
import org.spindrift.observation.GaussianObservationModel;
import org.spindrift.observation.ObservationModel;
import org.spindrift.observation.SensorContext;
import org.spindrift.observation.error.ErrorLaws;
import org.spindrift.settings.Section;

/**
 * The one entry of a sensor whose rows have places. It holds the sensor's variance and scale, and
 * reads one component of its field, since each value brings its own operator.
 */
final class PlaceholderSensor {
  private static final List<String> REFUSED =
      List.of(
          "formula",
          "matrix",
          "components",
          "every",
          "period",
          "position",
          "group-by",
          "advected-by",
          "scored");

  private PlaceholderSensor() {}

  static ObservationModel read(Section sensor, SensorContext context) {
    String complaint =
        "cannot go with rows that have places, which see their field where they lie, with a normal"
            + " error; remove it";
    sensor.forbid(REFUSED, complaint);
    sensor.require(ErrorLaws.read(sensor).isEmpty(), "distribution", "%s", complaint);
    LinearMap row =
        LinearMap.picking(new int[] {context.placedComponent(sensor)}, context.dimension());
    boolean hasOwnErrors = sensor.has("error-deviation") || sensor.has("error-variance");
    // Reading the files then makes sure that every value has its own.
    Covariance noise =
        hasOwnErrors && !sensor.has("variance")
            ? Covariance.isotropic(1, 1)
            : SensorTypes.noise(sensor, context, 1);
    if (context.observables() != context.dimension()
        || !(context.observe(row, noise) instanceof GaussianObservationModel normal)) {
      throw sensor.error(
          "file",
          "has rows with places, which this model's own observation law cannot take; use another"
              + " model.type");
    }
    return sensor.has("scale")
        ? normal.scaled(new ArrayKeys(sensor).vector("scale", 1, SensorTypes.PER_VALUE))
        : normal;
  }
}
