package org.spindrift.observation;

import java.io.Serializable;
import org.apache.commons.rng.sampling.distribution.PoissonSampler;
import org.apache.commons.rng.sampling.distribution.TSampler;
import org.spindrift.math.random.RandomStream;

/** A law of one value that is not normal, given its mean and the deviation that was asked for. */
public sealed interface ErrorLaw extends Serializable {
  double draw(double mean, double deviation, RandomStream random);

  /** Adds the log-density of a value about each member's mean. */
  void addLogDensity(double value, double[] means, double deviation, double[] logs);

  /** The Fisher information about the mean. */
  double information(double mean, double deviation);

  default double variance(double mean, double deviation) {
    return deviation * deviation;
  }

  /** Stirling's series, which from 16 on is exact to rounding, and Γ(x) = Γ(x + 1)/x below. */
  private static double logGamma(double x) {
    double z = x;
    double product = 1;
    for (; z < 16; z++) {
      product *= z;
    }
    return (z - 0.5) * Math.log(z)
        - z
        + 0.5 * Math.log(2 * Math.PI)
        + stirling(z)
        - Math.log(product);
  }

  private static double stirling(double z) {
    double w = 1 / (z * z);
    return (1.0 / 12 - w * (1.0 / 360 - w * (1.0 / 1260 - w * (1.0 / 1680 - w / 1188)))) / z;
  }

  /** Student's t with more than 2 degrees of freedom, scaled to have the given deviation. */
  record Student(double degrees) implements ErrorLaw {
    @Override
    public double draw(double mean, double deviation, RandomStream random) {
      return mean
          + deviation * Math.sqrt((degrees - 2) / degrees) * TSampler.of(random, degrees).sample();
    }

    @Override
    public void addLogDensity(double value, double[] means, double deviation, double[] logs) {
      double width = deviation * Math.sqrt(degrees - 2);
      double peak =
          logGamma((degrees + 1) / 2)
              - logGamma(degrees / 2)
              - Math.log(Math.sqrt(Math.PI) * width);
      for (int j = 0; j < logs.length; j++) {
        double miss = (value - means[j]) / width;
        logs[j] += peak - 0.5 * (degrees + 1) * Math.log1p(miss * miss);
      }
    }

    @Override
    public double information(double mean, double deviation) {
      return (degrees + 1) * degrees / ((degrees + 3) * (degrees - 2) * deviation * deviation);
    }
  }

  /** The double exponential, whose scale is its deviation over √2. */
  record Laplace() implements ErrorLaw {
    @Override
    public double draw(double mean, double deviation, RandomStream random) {
      double size = deviation / Math.sqrt(2) * random.exponentials().getAsDouble();
      return random.nextBoolean() ? mean + size : mean - size;
    }

    @Override
    public void addLogDensity(double value, double[] means, double deviation, double[] logs) {
      double rate = Math.sqrt(2) / deviation;
      double peak = Math.log(rate / 2);
      for (int j = 0; j < logs.length; j++) {
        logs[j] += peak - rate * Math.abs(value - means[j]);
      }
    }

    @Override
    public double information(double mean, double deviation) {
      return 2 / (deviation * deviation);
    }
  }

  /** A count, whose variance is its mean. A mean below 0 is taken as 0. */
  record Poisson() implements ErrorLaw {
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
      double logFactorial = value < 0 ? Double.POSITIVE_INFINITY : logGamma(value + 1);
      for (int j = 0; j < logs.length; j++) {
        double rate = Math.max(0, means[j]);
        logs[j] +=
            rate == Double.POSITIVE_INFINITY
                ? -rate
                : (value <= 0 ? 0 : value * Math.log(rate)) - rate - logFactorial;
      }
    }

    @Override
    public double information(double mean, double deviation) {
      return mean <= 0 ? 0 : 1 / mean;
    }

    @Override
    public double variance(double mean, double deviation) {
      return Math.max(0, mean);
    }
  }
}
