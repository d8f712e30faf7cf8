package org.spindrift.observation.sensor;

import java.util.List;
import java.util.function.BiPredicate;
import java.util.function.IntFunction;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.observation.ObservationModel;
import org.spindrift.observation.SensorContext;
import org.spindrift.settings.Key;
import org.spindrift.settings.Section;

/**
 * One way to say what a sensor observes. To add one, declare it in a class of this package, and
 * list it in {@link SensorTypes#ALL}.
 *
 * @param keys the keys that it adds to a sensor's section
 * @param matches whether a sensor's section asks for this type
 */
public record SensorType(
    List<Key> keys, BiPredicate<Section, SensorContext> matches, Reader reader) {
  /** Makes the observation model of one sensor. */
  public interface Reader {
    /** {@code noise} reads the sensor's error covariance, given the number of its values. */
    ObservationModel read(Section sensor, SensorContext context, IntFunction<Covariance> noise);
  }
}
