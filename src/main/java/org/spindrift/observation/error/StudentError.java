package org.spindrift.observation.error;

import java.util.List;
import org.apache.commons.rng.sampling.distribution.TSampler;
import org.apache.parquet.schema.Type;
import org.spindrift.math.random.RandomStream;
import org.spindrift.settings.Key;
import org.spindrift.settings.Section;

/** Student's t with more than 2 degrees of freedom, scaled to have the given deviation. */
record StudentError(double degrees) implements ErrorLaw {
  private static final String DEGREES = "degrees-of-freedom";

  static final Type TYPE =
      new Type(
          "student",
          List.of(Key.required(DEGREES, "degrees of freedom of distribution = student, above 2")),
          StudentError::read);

  private static ErrorLaw read(Section sensor) {
    double degrees = sensor.number(DEGREES);
    if (degrees <= 2 || degrees > 1e6) {
      throw sensor.wrong(
          DEGREES, "a number above 2, for there to be a variance, and up to a million");
    }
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
    double logPeak =
        LogGamma.of((degrees + 1) / 2)
            - LogGamma.of(degrees / 2)
            - Math.log(Math.sqrt(Math.PI) * width);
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
