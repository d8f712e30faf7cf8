package org.spindrift.observation.sensor;

import java.util.Arrays;
import java.util.List;
import org.spindrift.math.linalg.ArrayKeys;
import org.spindrift.math.linalg.LinearMap;
import org.spindrift.settings.Key;
import org.spindrift.settings.Section;

/** Observes some of the state's components directly: by default, all. */
final class ComponentSensor {
  static final SensorType TYPE =
      new SensorType(
          List.of(
              Key.optional("components", "all", "those seen, from 0; in a formula, values of i"),
              Key.of("every", "1", "see every k-th component, from 0")),
          (sensor, context) -> true,
          (sensor, context) ->
              SensorTypes.observe(sensor, context, selection(sensor, context.observables())));

  private ComponentSensor() {}

  /** The rows of the identity that the keys components or every choose. */
  static LinearMap selection(Section sensor, int dimension) {
    if (!sensor.has("components")) {
      return LinearMap.every(sensor.whole("every", 1, 1_000_000_000), dimension);
    }
    double[] components = new ArrayKeys(sensor).list("components");
    boolean fit = Arrays.stream(components).allMatch(i -> i % 1 == 0 && i >= 0 && i < dimension);
    String wanted = "a list of whole numbers from 0 to " + (dimension - 1);
    sensor.expect(fit && components.length > 0, "components", wanted);
    return LinearMap.picking(Arrays.stream(components).mapToInt(i -> (int) i).toArray(), dimension);
  }
}
