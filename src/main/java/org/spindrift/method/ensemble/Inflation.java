package org.spindrift.method.ensemble;

import java.io.Serializable;
import org.spindrift.method.ensemble.grid.Layer;
import org.spindrift.method.ensemble.grid.Posed;

/**
 * What keeps a small ensemble from growing too sure of itself, after each analysis.
 *
 * @param inflation the factor on the anomalies; if adaptive, the one to start from
 * @param relaxation the share of the lost spread that is given back (Whitaker and Hamill 2012)
 */
public record Inflation(double inflation, boolean isAdaptive, double relaxation, boolean rotates)
    implements Serializable {

  /** The most that the log of the factor follows a relative lack of variance in one cycle. */
  private static final double GAIN = 0.01;

  /** How far chance alone moves the log of the factor in one cycle, and how far anything does. */
  private static final double WANDER = 0.002;

  private static final double STRIDE = 0.02;
  private static final double MOST = 2;

  /**
   * The next cycle's factor. Innovations larger than the forecast's spread explains raise it, and
   * smaller ones lower it, by less where few observations make that evidence weak.
   */
  public double next(double factor, Posed.Misfit misfit) {
    if (!isAdaptive || misfit.spread() == 0) {
      return factor;
    }
    double step =
        misfit.excess() * Math.min(GAIN / misfit.spread(), WANDER / Math.sqrt(misfit.scatter()));
    return Math.max(
        1,
        Math.min(
            Math.max(MOST, inflation),
            factor * Math.exp(Math.max(-STRIDE, Math.min(STRIDE, step)))));
  }

  /** Uses up {@code analysis} and each component's inflation. An empty rotation is none. */
  public Layer apply(
      Layer analysis, double[] forecastVariances, double[] factors, double[][] rotation) {
    if (relaxation > 0) {
      double[] variances = analysis.variances();
      for (int i = 0; i < factors.length; i++) {
        factors[i] *=
            variances[i] == 0
                ? 1
                : 1 + relaxation * (Math.sqrt(forecastVariances[i] / variances[i]) - 1);
      }
    }
    double[][] anomalies = analysis.rotated(rotation).anomalies();
    for (double[] anomaly : anomalies) {
      for (int i = 0; i < factors.length; i++) {
        anomaly[i] *= factors[i];
      }
    }
    return new Layer(analysis.centre(), anomalies, analysis.divisor());
  }
}
