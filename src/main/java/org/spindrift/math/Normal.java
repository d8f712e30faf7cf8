package org.spindrift.math;

import java.util.Arrays;

/** A normal law. */
public record Normal(double[] mean, Covariance variance) implements Law {
  @Override
  public double[] draw(RandomStream random) {
    double[] state = mean.clone();
    variance.perturb(state, random);
    return state;
  }

  @Override
  public double[][] draw(int members, RandomStream random) {
    double[][] states = new double[mean.length][];
    Arrays.setAll(states, i -> Vectors.filled(members, mean[i]));
    variance.perturb(states, random);
    return states;
  }

  public Moments moments() {
    return new Moments(mean, variance.variances());
  }
}
