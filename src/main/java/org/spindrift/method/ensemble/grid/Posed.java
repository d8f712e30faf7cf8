package org.spindrift.method.ensemble.grid;

import java.io.Serializable;
import java.util.Arrays;
import java.util.function.Function;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.statistics.Moments;
import org.spindrift.method.Innovations;
import org.spindrift.method.Verifier;

/**
 * One tile, ready for its analysis. What belongs to observations is whitened by their noise.
 *
 * @param members the forecast as it came, to hand on where nothing is observed
 * @param past the rows of a smoother's past states
 * @param predicted the anomalies of the predicted values
 * @param perturbations centred; without rows unless the analysis is stochastic
 */
public record Posed(
    double[][] members,
    double[][] past,
    Layer forecast,
    double[][] predicted,
    double[] innovations,
    double[][] perturbations,
    Verifier verifier,
    Misfit misfit)
    implements Serializable {
  /** A tile's part of the scene. */
  record View(double[] values, Verifier verifier) implements Serializable {}

  /**
   * Sums over a tile's own observations.
   *
   * @param excess of d² − 1 − s, where d is a whitened innovation and s its forecast's variance
   * @param spread of s
   * @param scatter of 2(1 + s)², which is the variance of d² if the forecast is right
   * @param logPeak of the log-density of the observation noise at zero
   */
  public record Misfit(
      Innovations innovations, double excess, double spread, double scatter, double logPeak)
      implements Serializable {
    Misfit plus(Misfit other) {
      return new Misfit(
          innovations.plus(other.innovations),
          excess + other.excess,
          spread + other.spread,
          scatter + other.scatter,
          logPeak + other.logPeak);
    }
  }

  static Posed of(
      int tile,
      Propagation.Sheets sheets,
      View view,
      Tiling tiling,
      Function<double[][], Layer> centring) {
    Covariance noise = tiling.noise(tile);
    int owned = tiling.seen(tile).owned();
    Layer expected = centring.apply(sheets.predicted());
    Moments raw = expected.moments().plusNoise(noise.variances()).slice(0, owned);
    Layer white =
        new Layer(
            noise.whitened(Vectors.plus(view.values, -1, expected.centre())),
            noise.whitenedRows(expected.anomalies()),
            expected.divisor());
    double[] spreads = white.variances();
    double excess = 0;
    double spread = 0;
    double scatter = 0;
    for (int i = 0; i < owned; i++) {
      excess += white.centre()[i] * white.centre()[i] - 1 - spreads[i];
      spread += spreads[i];
      scatter += 2 * (1 + spreads[i]) * (1 + spreads[i]);
    }
    // A tile with a halo is analysed locally, which gives no likelihood.
    double logPeak = owned == noise.size() ? noise.logPeak() : Double.NaN;
    return new Posed(
        sheets.states(),
        new double[0][],
        centring.apply(sheets.states()),
        white.anomalies(),
        white.centre(),
        sheets.perturbations().length == 0
            ? sheets.perturbations()
            : Layer.aboutMean(sheets.perturbations()).anomalies(),
        view.verifier,
        new Misfit(
            Innovations.of(Arrays.copyOf(view.values, owned), raw),
            excess,
            spread,
            scatter,
            logPeak));
  }

  /** The columns of S = Y / √divisor, then the innovations, then any perturbations / √divisor. */
  double[][] columns() {
    double scale = 1 / Math.sqrt(forecast.divisor());
    return Rows.stack(
        Rows.stack(Rows.each(predicted, row -> Vectors.affine(row, scale, 0)), innovations),
        Rows.each(perturbations, row -> Vectors.affine(row, scale, 0)));
  }

  Posed withPast(double[][] rows) {
    return new Posed(
        members, rows, forecast, predicted, innovations, perturbations, verifier, misfit);
  }
}
