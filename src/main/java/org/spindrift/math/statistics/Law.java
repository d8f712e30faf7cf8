package org.spindrift.math.statistics;

import java.io.Serializable;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.random.RandomStream;

/** The probability distribution of an initial state. */
public sealed interface Law extends Serializable
    permits EmpiricalLaw, Normal, NormalMixture, SmoothNoiseLaw {
  double[] mean();

  default int dimension() {
    return mean().length;
  }

  Covariance variance();

  double[] draw(RandomStream random);

  /** Laid out as {@code [component][member]}. */
  double[][] draw(int members, RandomStream random);

  /** The normal distribution with the same mean and covariance. */
  default Normal asNormal() {
    return new Normal(mean(), variance());
  }

  /** The joint distribution of this state followed by independent components. */
  Law followedBy(Normal others);
}
