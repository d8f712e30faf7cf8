package org.spindrift.observation.error;

import java.util.Arrays;
import org.apache.commons.rng.sampling.distribution.PoissonSampler;
import org.spindrift.math.random.RandomStream;

/** A count, whose variance is its mean. A mean below 0 is taken as 0. */
record PoissonCount() implements ErrorLaw {

  /** The sampler's counts are ints. Past this mean, the law's skewness is under 10⁻⁴. */
  private static final double LARGEST_EXACT = 1e9;

  @Override
  public double draw(double mean, double deviation, RandomStream random) {
    if (mean <= 0) {
      return 0;
    }
    return mean < LARGEST_EXACT
        ? PoissonSampler.of(random, mean).sample()
        : Math.rint(mean + Math.sqrt(mean) * random.normal());
  }

  @Override
  public void addLogDensity(double value, double[] means, double deviation, double[] logs) {
    double logFactorial = value < 0 ? Double.POSITIVE_INFINITY : ErrorLaw.logGamma(value + 1);
    for (int j = 0; j < logs.length; j++) {
      double rate = Math.max(0, means[j]);
      double logPower = value <= 0 ? 0 : value * Math.log(rate);
      logs[j] += rate == Double.POSITIVE_INFINITY ? -rate : logPower - rate - logFactorial;
    }
  }

  @Override
  public double information(double mean, double deviation) {
    return mean <= 0 ? 0 : 1 / mean;
  }

  @Override
  public double[] means(double[] outputs) {
    return Arrays.stream(outputs).map(output -> Math.max(0, output)).toArray();
  }

  @Override
  public double variance(double mean, double deviation) {
    return Math.max(0, mean);
  }

  @Override
  public boolean isCount() {
    return true;
  }
}
