package org.spindrift.observation.error;

import java.io.Serializable;
import java.util.List;
import java.util.function.Function;
import org.spindrift.math.random.RandomStream;
import org.spindrift.settings.Key;
import org.spindrift.settings.Section;

/**
 * A distribution of one observed value other than the normal, given the value's mean h(x) and the
 * sensor's standard deviation.
 */
public interface ErrorLaw extends Serializable {
  double draw(double mean, double deviation, RandomStream random);

  /** Adds the log-density of a value about each member's mean. */
  void addLogDensity(double value, double[] means, double deviation, double[] logs);

  /** The Fisher information about the mean. */
  double information(double mean, double deviation);

  /** The value's mean, for each of some values of h(x). */
  default double[] means(double[] outputs) {
    return outputs;
  }

  default double variance(double mean, double deviation) {
    return deviation * deviation;
  }

  /** Whether values are counts, which take no variance and no bias. */
  default boolean isCount() {
    return false;
  }

  /** One value of a sensor's distribution key, with the keys that it adds to the sensor. */
  record Type(String name, List<Key> keys, Function<Section, ErrorLaw> reader) {}
}
