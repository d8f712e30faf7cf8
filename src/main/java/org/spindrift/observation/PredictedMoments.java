package org.spindrift.observation;

import java.io.Serializable;
import java.util.stream.IntStream;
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

  /**
   * The moments of weighted members' h(x), with a row for each value. An angle's are taken round
   * the circle. Members that have no value do not count, and the moments are NaN if none has one.
   */
  static Moments signal(double[][] values, double[] weights, double totalWeight, Angles angles) {
    Moments all = Moments.of(values, weights, totalWeight);
    for (int row = 0; row < values.length; row++) {
      if (angles.period(row) > 0 || !Double.isFinite(all.variance()[row])) {
        Moments own = signal(row, values[row], weights, angles);
        all.mean()[row] = own.mean()[0];
        all.variance()[row] = own.variance()[0];
      }
    }
    return all;
  }

  private static Moments signal(int row, double[] values, double[] weights, Angles angles) {
    int[] counted =
        IntStream.range(0, values.length)
            .filter(j -> weights[j] > 0 && isValue(values[j]))
            .toArray();
    if (counted.length == 0) {
      return Moments.point(new double[] {Double.NaN});
    }
    double[] shares = ObservedValues.pick(weights, counted);
    double[] own = ObservedValues.pick(values, counted);
    double[][] members = {
      angles.period(row) > 0 ? angles.aboutCircularMean(row, own, shares) : own
    };
    return Moments.of(members, shares, Vectors.sum(shares));
  }

  /** False for NaN, and for a number so large that a sum of squares would overflow. */
  public static boolean isValue(double number) {
    return Math.abs(number) < 1e140;
  }

  /** Under the mixture of two laws of the state. */
  public PredictedMoments merge(PredictedMoments other, Shares shares, Angles angles) {
    PredictedMoments first = orElse(other);
    PredictedMoments second = other.orElse(this);
    double[] near = angles.unwrap(second.signal.mean(), first.signal.mean());
    return new PredictedMoments(
        first.signal.merge(new Moments(near, second.signal.variance()), shares),
        shares.mix(first.errorVariance, second.errorVariance));
  }

  /** With the other's moments of each value that none of these members has. */
  private PredictedMoments orElse(PredictedMoments other) {
    Moments moments = new Moments(signal.mean().clone(), signal.variance().clone());
    double[] errors = errorVariance.clone();
    for (int i = 0; i < errors.length; i++) {
      if (Double.isNaN(signal.mean()[i] + errors[i])) {
        moments.mean()[i] = other.signal.mean()[i];
        moments.variance()[i] = other.signal.variance()[i];
        errors[i] = other.errorVariance[i];
      }
    }
    return new PredictedMoments(moments, errors);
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
