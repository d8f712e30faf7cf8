package org.spindrift.method;

import java.io.Serializable;
import org.spindrift.math.statistics.Moments;
import org.spindrift.observation.Observations;

/**
 * Sums over observed values of d, the value minus its forecast.
 *
 * @param ratios the sum of d² over the variance that the method expected of d
 */
public record Innovations(int count, double sum, double squares, double ratios)
    implements Serializable {

  /** For a method that has no forecast of the values. */
  public static Innovations unknown(int count) {
    return new Innovations(count, Double.NaN, Double.NaN, Double.NaN);
  }

  /** The expected moments include the observation noise. */
  public static Innovations of(Observations observations, Moments expected) {
    return of(observations.valuesNear(expected.mean()), expected);
  }

  /** Of values whose angles are unwrapped already. */
  public static Innovations of(double[] values, Moments expected) {
    double sum = 0;
    double squares = 0;
    double ratios = 0;
    for (int i = 0; i < values.length; i++) {
      double innovation = values[i] - expected.mean()[i];
      sum += innovation;
      squares += innovation * innovation;
      ratios += innovation * innovation / expected.variance()[i];
    }
    return new Innovations(values.length, sum, squares, ratios);
  }

  public Innovations plus(Innovations other) {
    return new Innovations(
        count + other.count, sum + other.sum, squares + other.squares, ratios + other.ratios);
  }
}
