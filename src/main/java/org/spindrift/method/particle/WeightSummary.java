package org.spindrift.method.particle;

import java.io.Serializable;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.statistics.CrossMoments;
import org.spindrift.math.statistics.Moments;
import org.spindrift.math.statistics.Shares;
import org.spindrift.method.LogWeights;
import org.spindrift.method.LostMembers;

/**
 * All that the driver learns of weighted particles, in one reduction.
 *
 * @param concentration one over the effective sample size
 * @param largest the largest share of the weight that one particle has
 * @param covariance of the states if jitter needs it, and otherwise empty
 * @param blockLogTotals the log of each block's weight, from which resampling is planned
 */
record WeightSummary(
    WeightedMoments forecast,
    WeightedMoments analysis,
    double concentration,
    double largest,
    CrossMoments covariance,
    double[] blockLogTotals,
    LostMembers lost)
    implements Serializable {

  /** Weighted moments, with the log of the weight behind them. */
  record WeightedMoments(double logTotal, Moments moments) implements Serializable {
    static final WeightedMoments NONE = new WeightedMoments(Double.NEGATIVE_INFINITY, Moments.NONE);

    static WeightedMoments of(double[][] rows, LogWeights weights) {
      return new WeightedMoments(
          weights.logTotal(), Moments.of(rows, weights.relative(), weights.sum()));
    }

    WeightedMoments merge(WeightedMoments other) {
      Shares shares = Shares.ofLogs(logTotal, other.logTotal);
      return new WeightedMoments(
          LogWeights.logSum(logTotal, other.logTotal, shares),
          moments.merge(other.moments, shares));
    }
  }

  static WeightSummary of(Particles block, boolean withCovariance) {
    LogWeights weights = block.weights();
    double[][] spread = withCovariance ? block.states() : new double[0][];
    return new WeightSummary(
        block.forecast(),
        WeightedMoments.of(block.states(), weights),
        weights.concentration(),
        weights.sum() == 0 ? 0 : 1 / weights.sum(),
        CrossMoments.of(spread, spread, weights.relative(), weights.sum()),
        new double[] {weights.logTotal()},
        block.lost());
  }

  WeightSummary merge(WeightSummary other) {
    Shares shares = Shares.ofLogs(logTotal(), other.logTotal());
    return new WeightSummary(
        forecast.merge(other.forecast),
        analysis.merge(other.analysis),
        shares.first() * shares.first() * concentration
            + shares.second() * shares.second() * other.concentration,
        Math.max(shares.first() * largest, shares.second() * other.largest),
        covariance.merge(other.covariance, shares),
        Vectors.concat(blockLogTotals, other.blockLogTotals),
        lost.plus(other.lost));
  }

  double logTotal() {
    return analysis.logTotal;
  }
}
