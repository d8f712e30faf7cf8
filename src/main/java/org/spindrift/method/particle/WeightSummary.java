package org.spindrift.method.particle;

import java.io.Serializable;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.statistics.CrossMoments;
import org.spindrift.math.statistics.Moments;
import org.spindrift.math.statistics.Shares;
import org.spindrift.method.CrpsSums;
import org.spindrift.method.Verifier;

/**
 * All that the driver learns of weighted particles, in one reduction.
 *
 * @param concentration one over the effective sample size
 * @param largest the largest share of the weight that one particle has
 * @param covariance of the states if jitter needs it, and otherwise empty
 * @param blockLogTotals the log of each block's weight, from which resampling is planned
 */
record WeightSummary(
    Mass forecast,
    Mass analysis,
    double concentration,
    double largest,
    CrpsSums misses,
    CrossMoments covariance,
    double[] blockLogTotals)
    implements Serializable {

  /** Weighted moments, with the log of the weight behind them. */
  record Mass(double logTotal, Moments moments) implements Serializable {
    static final Mass NONE = new Mass(Double.NEGATIVE_INFINITY, Moments.NONE);

    static Mass of(double[][] rows, LogWeights weights) {
      return new Mass(weights.logTotal(), Moments.of(rows, weights.relative(), weights.sum()));
    }

    Shares sharesWith(Mass other) {
      return Shares.ofLogs(logTotal, other.logTotal);
    }

    Mass merge(Mass other) {
      Shares shares = sharesWith(other);
      double total =
          Math.max(logTotal, other.logTotal) - Math.log(Math.max(shares.first(), shares.second()));
      return new Mass(total, moments.merge(other.moments, shares));
    }
  }

  static WeightSummary of(Particles block, Verifier verifier, boolean withCovariance) {
    LogWeights weights = block.weights();
    double[][] spread = withCovariance ? block.states() : new double[0][];
    return new WeightSummary(
        block.forecast(),
        Mass.of(block.states(), weights),
        weights.concentration(),
        weights.sum() == 0 ? 0 : 1 / weights.sum(),
        verifier.measure(block.states(), weights.relative(), weights.sum()),
        CrossMoments.of(spread, spread, weights.relative(), weights.sum()),
        new double[] {weights.logTotal()});
  }

  WeightSummary merge(WeightSummary other) {
    Shares shares = analysis.sharesWith(other.analysis);
    return new WeightSummary(
        forecast.merge(other.forecast),
        analysis.merge(other.analysis),
        shares.first() * shares.first() * concentration
            + shares.second() * shares.second() * other.concentration,
        Math.max(shares.first() * largest, shares.second() * other.largest),
        misses.merge(other.misses, shares),
        covariance.merge(other.covariance, shares),
        Vectors.concat(blockLogTotals, other.blockLogTotals));
  }

  double logTotal() {
    return analysis.logTotal;
  }
}
