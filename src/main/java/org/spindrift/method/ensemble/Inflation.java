package org.spindrift.method.ensemble;

import java.io.Serializable;
import java.util.List;
import org.spindrift.settings.Key;
import org.spindrift.settings.Section;

/**
 * What offsets a small ensemble's underestimate of its error, after each analysis: multiplicative
 * inflation (Anderson and Anderson 1999), which may adapt, relaxation to the prior spread (Whitaker
 * and Hamill 2012), and a random rotation that keeps mean and covariance (Sakov and Oke 2008b).
 *
 * @param factor on the anomalies; if adaptive, the one to start from
 * @param relaxation the share of the lost spread that is given back
 */
public record Inflation(double factor, boolean isAdaptive, double relaxation, boolean rotates)
    implements Serializable {
  static final Key FACTOR = Key.of("inflation", "1", "factor on the analysis anomalies");
  static final List<Key> KEYS =
      List.of(
          FACTOR,
          Key.of(
              "adaptive-inflation",
              "false",
              "estimate the inflation from the innovations, starting from the one given"),
          Key.of(
              "relaxation",
              "0",
              "relaxation to prior spread: the share of the spread removed by the analysis that is"
                  + " restored"),
          Key.of("rotate", "false", "rotate the anomalies at random, keeping mean and covariance"));

  /** The largest gain from a relative lack of variance to the log of the factor. */
  private static final double GAIN = 0.01;

  /** The deviation of one cycle's change in that log, if the spread is right. */
  private static final double STEP_DEVIATION = 0.002;

  private static final double LARGEST_STEP = 0.02;
  private static final double LARGEST_FACTOR = 2;

  public static Inflation fixed(double factor) {
    return new Inflation(factor, false, 0, false);
  }

  static Inflation read(Section method) {
    return new Inflation(
        method.positive("inflation"),
        method.flag("adaptive-inflation"),
        method.within("relaxation", 0, 1),
        method.flag("rotate"));
  }

  /** Whether it is a constant factor and nothing else. */
  boolean isFixed() {
    return equals(fixed(factor));
  }

  /**
   * The next cycle's factor. Innovations larger than the forecast's spread explains raise it, and
   * smaller ones lower it, by less where few observations make that evidence weak.
   */
  double next(double current, InnovationSums sums) {
    if (!isAdaptive || sums.spread() == 0) {
      return current;
    }
    double step =
        sums.excess() * Math.min(GAIN / sums.spread(), STEP_DEVIATION / Math.sqrt(sums.scatter()));
    double changed = current * Math.exp(Math.max(-LARGEST_STEP, Math.min(LARGEST_STEP, step)));
    return Math.max(1, Math.min(Math.max(LARGEST_FACTOR, factor), changed));
  }

  /** Writes over {@code analysis} and each component's factor. An empty rotation is none. */
  Anomalies apply(
      Anomalies analysis, double[] forecastVariances, double[] factors, double[][] rotation) {
    double[] variances = relaxation > 0 ? analysis.variances() : new double[0];
    for (int i = 0; i < variances.length; i++) {
      double lost = variances[i] == 0 ? 0 : Math.sqrt(forecastVariances[i] / variances[i]) - 1;
      factors[i] *= 1 + relaxation * lost;
    }
    double[][] rows = analysis.rotated(rotation).rows();
    for (double[] anomaly : rows) {
      for (int i = 0; i < factors.length; i++) {
        anomaly[i] *= factors[i];
      }
    }
    return new Anomalies(analysis.centre(), rows, analysis.divisor());
  }
}
