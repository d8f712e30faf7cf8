package org.spindrift.math.statistics;

import java.io.Serializable;
import java.util.Arrays;
import org.spindrift.math.kernel.Vectors;

/** The mean and the variance of each component. */
public record Moments(double[] mean, double[] variance) implements Serializable {
  public static final Moments NONE = new Moments(new double[0], new double[0]);

  /** An estimate whose variance is not known. */
  public static Moments point(double[] mean) {
    return new Moments(mean, Vectors.filled(mean.length, Double.NaN));
  }

  /**
   * The moments of weighted members, in one pass. Values are shifted by the first member with at
   * least half the mean weight, since a lighter one may be an outlier. If that member is far from
   * the mean, a second pass about the mean keeps the variance's loss to two digits. Equal values
   * have a variance of exactly 0.
   */
  public static Moments of(double[][] members, double[] weights, double totalWeight) {
    Moments moments = new Moments(new double[members.length], new double[members.length]);
    double heavy = totalWeight / (2.0 * weights.length);
    int centre = 0;
    while (weights[centre] < heavy && centre < weights.length - 1) {
      centre++;
    }
    for (int i = 0; i < members.length; i++) {
      double shift = moments.setComponent(i, members[i][centre], members[i], weights, totalWeight);
      if (shift * shift > 100 * moments.variance[i]) {
        moments.setComponent(i, moments.mean[i], members[i], weights, totalWeight);
      }
    }
    return moments;
  }

  /** Sets one component's moments, and returns its mean minus {@code centre}. */
  private double setComponent(
      int i, double centre, double[] values, double[] weights, double totalWeight) {
    double evenSum = 0;
    double oddSum = 0;
    double evenSquares = 0;
    double oddSquares = 0;
    int last = values.length - 1;
    for (int j = 0; j < last; j += 2) {
      double even = values[j] - centre;
      double odd = values[j + 1] - centre;
      evenSum += weights[j] * even;
      oddSum += weights[j + 1] * odd;
      evenSquares += weights[j] * even * even;
      oddSquares += weights[j + 1] * odd * odd;
    }
    if (last % 2 == 0) {
      double even = values[last] - centre;
      evenSum += weights[last] * even;
      evenSquares += weights[last] * even * even;
    }
    double shift = (evenSum + oddSum) / totalWeight;
    mean[i] = centre + shift;
    variance[i] = Math.max(0, (evenSquares + oddSquares) / totalWeight - shift * shift);
    return shift;
  }

  /** The moments of the union of two samples (Chan, Golub and LeVeque 1979). */
  public Moments merge(Moments other, Shares shares) {
    if (shares.first() == 0 || shares.second() == 0) {
      return shares.first() == 0 ? other : this;
    }
    double[] merged = new double[mean.length];
    for (int i = 0; i < mean.length; i++) {
      double step = other.mean[i] - mean[i];
      merged[i] = shares.mixCovariances(variance[i], other.variance[i], step, step);
    }
    return new Moments(shares.mix(mean, other.mean), merged);
  }

  /** The same means, with the variances multiplied by a factor. */
  public Moments timesVariance(double factor) {
    return new Moments(mean, Vectors.affine(variance, factor, 0));
  }

  /** After independent noise with these variances is added. */
  public Moments plusNoise(double[] variances) {
    return new Moments(mean, Vectors.plus(variance, 1, variances));
  }

  public Moments slice(int from, int to) {
    return new Moments(Arrays.copyOfRange(mean, from, to), Arrays.copyOfRange(variance, from, to));
  }

  public boolean isFinite() {
    return Vectors.isFinite(mean) && Vectors.isFinite(variance);
  }

  /** These components, and then the others. */
  public Moments join(Moments next) {
    return new Moments(Vectors.concat(mean, next.mean), Vectors.concat(variance, next.variance));
  }
}
