package org.spindrift.observation.error;

import org.apache.commons.rng.sampling.distribution.TSampler;
import org.spindrift.math.random.RandomStream;
import org.spindrift.settings.Key;
import org.spindrift.settings.Section;

/** Student's t with more than 2 degrees of freedom, scaled to have the given deviation. */
record StudentError(double degrees) implements ErrorLaw {
  static final Key DEGREES =
      Key.required("degrees-of-freedom", "degrees of freedom of distribution = student, above 2");

  static ErrorLaw read(Section sensor) {
    double degrees = sensor.number(DEGREES.name());
    String wanted = "a number above 2, for student errors to have a variance, and up to a million";
    sensor.expect(degrees > 2 && degrees <= 1e6, DEGREES.name(), wanted);
    return new StudentError(degrees);
  }

  @Override
  public double draw(double mean, double deviation, RandomStream random) {
    return mean
        + deviation * Math.sqrt((degrees - 2) / degrees) * TSampler.of(random, degrees).sample();
  }

  @Override
  public void addLogDensity(double value, double[] means, double deviation, double[] logs) {
    double width = deviation * Math.sqrt(degrees - 2);
    double logRatio = ErrorLaw.logGamma((degrees + 1) / 2) - ErrorLaw.logGamma(degrees / 2);
    double logPeak = logRatio - Math.log(Math.sqrt(Math.PI) * width);
    for (int j = 0; j < logs.length; j++) {
      double misfit = (value - means[j]) / width;
      logs[j] += logPeak - 0.5 * (degrees + 1) * Math.log1p(misfit * misfit);
    }
  }

  @Override
  public double information(double mean, double deviation) {
    return (degrees + 1) * degrees / ((degrees + 3) * (degrees - 2) * deviation * deviation);
  }
}
