package org.spindrift.model.registry;

import java.util.List;
import java.util.Optional;
import org.spindrift.model.ModelContext;
import org.spindrift.model.velocity.AdvectedSensor;
import org.spindrift.observation.sensor.SensorType;
import org.spindrift.settings.Key;
import org.spindrift.settings.Section;

/** The types of sensor that belong to an application's model, beside the general ones. */
public final class ApplicationSensors {
  /** The keys that they add to a sensor's section. */
  public static final List<Key> KEYS = AdvectedSensor.KEYS;

  private ApplicationSensors() {}

  public static List<SensorType> types(ModelContext context) {
    return List.of(AdvectedSensor.type(context));
  }

  /** The field of a gridded state on whose cells a sensor's values lie, if it is of these types. */
  public static Optional<String> field(Section sensor) {
    return AdvectedSensor.field(sensor);
  }
}
