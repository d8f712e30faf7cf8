package org.spindrift.observation.error;

import java.io.Serializable;
import org.spindrift.math.random.RandomStream;

/** A non-normal law of one observed value, given its mean h(x) and its standard deviation. */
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
}
