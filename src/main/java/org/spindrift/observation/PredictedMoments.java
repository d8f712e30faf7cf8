package org.spindrift.observation;

import java.io.Serializable;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.statistics.Moments;
import org.spindrift.math.statistics.Shares;

/**
 * The moments of observed values y under a law of the state x, in the two terms of the law of total
 * variance.
 *
 * @param signal the mean and the variance of E[y | x]
 * @param errorVariance the mean of Var[y | x]
 */
public record PredictedMoments(Moments signal, double[] errorVariance) implements Serializable {

  /** Under the mixture of two laws of the state. */
  public PredictedMoments merge(PredictedMoments other, Shares shares) {
    return new PredictedMoments(
        signal.merge(other.signal, shares), shares.mix(errorVariance, other.errorVariance));
  }

  /** These values, and then the others. */
  PredictedMoments join(PredictedMoments next) {
    return new PredictedMoments(
        signal.join(next.signal), Vectors.concat(errorVariance, next.errorVariance));
  }

  /** The mean and the variance of y. */
  public Moments total() {
    return signal.plusNoise(errorVariance);
  }

  /** The same for an ensemble, whose sample variance has Bessel's correction. */
  public Moments total(int members) {
    return signal.timesVariance(members / Math.max(1.0, members - 1)).plusNoise(errorVariance);
  }
}
