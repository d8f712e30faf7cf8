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

  /** log Γ(x), by Stirling's series (exact to rounding from 16 on) and Γ(x) = Γ(x + 1)/x below. */
  static double logGamma(double x) {
    double z = x;
    double product = 1;
    for (; z < 16; z++) {
      product *= z;
    }
    double stirling = (z - 0.5) * Math.log(z) - z + 0.5 * Math.log(2 * Math.PI);
    double w = 1 / (z * z);
    double series = 1.0 / 12 - w * (1.0 / 360 - w * (1.0 / 1260 - w * (1.0 / 1680 - w / 1188)));
    return stirling + series / z - Math.log(product);
  }
}
