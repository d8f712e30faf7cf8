package org.spindrift.math.statistics;

import java.util.List;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.random.RandomStream;

/** A multivariate normal distribution. */
public record Normal(double[] mean, Covariance variance) implements Law {
  @Override
  public double[] draw(RandomStream random) {
    double[] state = mean.clone();
    variance.perturb(state, random);
    return state;
  }

  @Override
  public double[][] draw(int members, RandomStream random) {
    double[][] states = Rows.filled(mean, members);
    variance.perturb(states, random);
    return states;
  }

  public Moments moments() {
    return new Moments(mean, variance.variances());
  }

  @Override
  public Normal followedBy(Normal others) {
    return new Normal(
        Vectors.concat(mean, others.mean),
        Covariance.independent(List.of(variance, others.variance)));
  }
}
