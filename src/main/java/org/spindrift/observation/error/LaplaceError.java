package org.spindrift.observation.error;

import org.spindrift.math.random.RandomStream;

/** The double exponential, whose scale is its deviation over √2. */
record LaplaceError() implements ErrorLaw {

  @Override
  public double draw(double mean, double deviation, RandomStream random) {
    double size = deviation / Math.sqrt(2) * random.exponentials().getAsDouble();
    return random.nextBoolean() ? mean + size : mean - size;
  }

  @Override
  public void addLogDensity(double value, double[] means, double deviation, double[] logs) {
    double rate = Math.sqrt(2) / deviation;
    double logPeak = Math.log(rate / 2);
    for (int j = 0; j < logs.length; j++) {
      logs[j] += logPeak - rate * Math.abs(value - means[j]);
    }
  }

  @Override
  public double information(double mean, double deviation) {
    return 2 / (deviation * deviation);
  }
}
