package org.spindrift.math.statistics;

import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.random.RandomStream;
import org.spindrift.math.random.SmoothNoise;

/** A distribution with spatially smooth noise added to each draw. */
public record SmoothNoiseLaw(Law plain, SmoothNoise noise) implements Law {
  @Override
  public double[] mean() {
    return plain.mean();
  }

  /** Only the diagonal: a matrix over a whole grid would not fit in memory. */
  @Override
  public Covariance variance() {
    double[] variances = plain.variance().variances().clone();
    for (int i = 0; i < noise.slots().length; i++) {
      variances[i] += noise.variance(i);
    }
    return Covariance.diagonal(variances);
  }

  @Override
  public double[] draw(RandomStream random) {
    double[] state = plain.draw(random);
    noise.add(state, 1, random);
    return state;
  }

  @Override
  public double[][] draw(int members, RandomStream random) {
    double[][] states = plain.draw(members, random);
    noise.add(states, 1, random);
    return states;
  }

  @Override
  public Law followedBy(Normal others) {
    return new SmoothNoiseLaw(plain.followedBy(others), noise);
  }
}
