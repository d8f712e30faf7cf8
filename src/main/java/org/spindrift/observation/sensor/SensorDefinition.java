package org.spindrift.observation.sensor;

import java.util.List;
import org.spindrift.math.linalg.ArrayKeys;
import org.spindrift.observation.NonGaussianObservationModel;
import org.spindrift.observation.ObservationModel;
import org.spindrift.observation.StackedObservationModel;
import org.spindrift.settings.Section;

/** One sensor as the experiment file defines it. Unlike a {@link Sensor}, it is never shipped. */
public record SensorDefinition(String name, Section section, ObservationModel observationModel) {
  /** All the sensors as one observation model, in the order given. */
  public static ObservationModel stack(List<SensorDefinition> sensors) {
    return StackedObservationModel.of(
        sensors.stream().map(SensorDefinition::observationModel).toList());
  }

  public int size() {
    return observationModel.size();
  }

  /** One for each value; empty if the sensor has none. */
  public double[] bias() {
    return section.has("bias")
        ? new ArrayKeys(section).vector("bias", size(), SensorTypes.PER_VALUE)
        : new double[0];
  }

  /** In standard deviations; infinite if the sensor has none. */
  public double gate() {
    return section.has("gate") ? section.positive("gate") : Double.POSITIVE_INFINITY;
  }

  public boolean isCount() {
    return observationModel instanceof NonGaussianObservationModel model
        && model.distribution().isCount();
  }
}
