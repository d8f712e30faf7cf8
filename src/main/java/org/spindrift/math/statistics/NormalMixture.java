package org.spindrift.math.statistics;

import java.util.Arrays;
import java.util.List;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.linalg.GivensRoot;
import org.spindrift.math.random.RandomStream;

/**
 * A mixture of normal distributions with a common covariance, which is zero for a mixture of
 * points.
 *
 * @param weights they sum to 1
 */
public record NormalMixture(double[] weights, double[][] means, Covariance within) implements Law {
  @Override
  public double[] mean() {
    return Rows.product(new double[][] {weights}, means)[0];
  }

  @Override
  public Covariance variance() {
    double[] mean = mean();
    GivensRoot root = new GivensRoot(within, mean.length);
    for (int part = 0; part < means.length; part++) {
      root.absorb(Vectors.affine(Vectors.plus(means[part], -1, mean), Math.sqrt(weights[part]), 0));
    }
    return root.covariance();
  }

  @Override
  public double[] draw(RandomStream random) {
    return new Normal(means[random.pick(weights)], within).draw(random);
  }

  @Override
  public double[][] draw(int members, RandomStream random) {
    double[][] centres = new double[members][];
    Arrays.setAll(centres, j -> means[random.pick(weights)]);
    double[][] states = Rows.transpose(centres);
    within.perturb(states, random);
    return states;
  }

  @Override
  public Law followedBy(Normal others) {
    return new NormalMixture(
        weights,
        Rows.each(means, mean -> Vectors.concat(mean, others.mean())),
        Covariance.independent(List.of(within, others.variance())));
  }
}
