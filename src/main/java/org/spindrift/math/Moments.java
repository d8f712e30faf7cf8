package org.spindrift.math;

import java.io.Serializable;
import java.util.Arrays;

/** The mean and the variance of each component. */
public record Moments(double[] mean, double[] variance) implements Serializable {
  public static final Moments NONE = new Moments(new double[0], new double[0]);

  /** An estimate whose variance is not known. */
  public static Moments point(double[] mean) {
    return new Moments(mean, Vectors.filled(mean.length, Double.NaN));
  }

  /** Of weighted members. The variance is taken about the mean, so a far mean costs no digits. */
  public static Moments of(double[][] members, double[] weights, double totalWeight) {
    double[] mean = new double[members.length];
    double[] variance = new double[members.length];
    for (int i = 0; i < members.length; i++) {
      mean[i] = meanOf(members[i], weights, totalWeight);
      variance[i] = Vectors.squaresAbout(mean[i], members[i], weights) / totalWeight;
    }
    return new Moments(mean, variance);
  }

  /** Exact where all the values are equal, so that rounding lends a constant no variance. */
  static double meanOf(double[] values, double[] weights, double totalWeight) {
    for (double value : values) {
      if (value != values[0]) {
        return Vectors.dot(values, weights) / totalWeight;
      }
    }
    return values[0];
  }

  /** The moments of the mixture of two laws (Chan, Golub and LeVeque's update). */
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

  public Moments widened(double factor) {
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
