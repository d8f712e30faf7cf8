package org.spindrift.method.ensemble;

import static org.spindrift.method.ensemble.Propagation.Order.BY_COMPONENT;

import java.io.Serializable;
import java.util.Arrays;
import org.spindrift.blocks.Blocks;
import org.spindrift.math.DivergenceException;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.linalg.LinearMap;
import org.spindrift.math.random.Draws;
import org.spindrift.math.statistics.CrossMoments;
import org.spindrift.math.statistics.Moments;
import org.spindrift.math.statistics.Normal;
import org.spindrift.math.statistics.Shares;
import org.spindrift.method.Analysis;
import org.spindrift.method.Cycle;
import org.spindrift.method.Diagnostics;
import org.spindrift.method.Innovations;
import org.spindrift.method.ensemble.Ensemble.MemberBlocks;
import org.spindrift.model.Bounds;
import org.spindrift.observation.GaussianObservationModel;
import org.spindrift.observation.Observations;

/**
 * The stochastic EnKF's gain K = Cov(x, h)(Cov(h, h) + R)⁻¹, from covariances that are reduced over
 * blocks of members. No member moves between blocks, and the cost is linear in their number. A
 * smoother's past states follow the state in each block, and the same formula updates them.
 */
final class ObservationSpaceGain {
  private ObservationSpaceGain() {}

  /** Members x, their predictions h(x), and their perturbations e. */
  private record Forecast(double[][] states, double[][] predicted, double[][] errors)
      implements Serializable {}

  /** The moments of x; of h and x against h, or of h alone where it is x; and of e. */
  private record Statistics(SampleMoments states, CrossMoments joint, CrossMoments errors)
      implements Serializable {
    static Statistics of(Forecast block, boolean isSampled) {
      int count = block.states[0].length;
      double[] ones = Vectors.ones(count);
      boolean seesState = Arrays.equals(block.predicted, block.states);
      double[][] both = seesState ? block.predicted : Rows.stack(block.predicted, block.states);
      CrossMoments joint = CrossMoments.of(both, block.predicted, ones, count);
      return new Statistics(
          seesState ? new SampleMoments(count, joint.diagonal()) : SampleMoments.of(block.states),
          joint,
          CrossMoments.of(block.errors, isSampled ? block.errors : new double[0][], ones, count));
    }

    Statistics merge(Statistics other) {
      Shares shares = Shares.of(states.count(), other.states.count());
      return new Statistics(
          states.merge(other.states),
          joint.merge(other.joint, shares),
          errors.merge(other.errors, shares));
    }
  }

  /**
   * The analysis, with its anomalies multiplied by {@code inflation}.
   *
   * @param isSampled whether the mean square of the perturbations takes the place of R
   */
  static Analysis<MemberBlocks> analyse(
      MemberBlocks members,
      Observations observations,
      boolean isSampled,
      double inflation,
      Cycle cycle) {
    Propagation propagation = members.propagation();
    GaussianObservationModel model = observations.gaussian();
    Draws draws = cycle.draws();
    Blocks.Mapper<double[][], Forecast> observe =
        (i, x) ->
            new Forecast(
                x,
                model.predict(x),
                propagation.perturbations(model.noise(), i, draws, BY_COMPONENT));
    Blocks<Forecast> forecast = members.rows().map(observe).cache();
    Statistics all = forecast.reduce((i, its) -> Statistics.of(its, isSampled), Statistics::merge);

    // Cov((h, x), h), and S = Cov(h, h) + R.
    double[][] joint = all.joint.times(all.states.correction());
    double[] meanError = all.errors.rowMean();
    double[][] noise = isSampled ? all.errors.times(1) : model.noise().dense();
    for (int i = 0; i < noise.length && isSampled; i++) {
      Vectors.addScaled(noise[i], meanError[i], meanError);
    }
    Covariance innovation = Covariance.computed(Rows.plus(noise, joint));
    if (innovation.isSingular()) {
      throw new DivergenceException("the covariance of the innovations is singular");
    }

    // Each member moves by KS½ · S^−½ (target + e − h). The target centres exact perturbations.
    Moments states = all.states.unbiased();
    double[][] cross = Arrays.copyOfRange(joint, joint.length - states.mean().length, joint.length);
    LinearMap whitenedGain = LinearMap.of(Rows.each(cross, innovation::whitened), noise.length);
    double[] values = observations.values();
    double[] target = Vectors.plus(values, isSampled ? 0 : -1, meanError);
    Normal expected = new Normal(all.joint.columnMean(), innovation);
    double[] misfit = Vectors.plus(Vectors.plus(target, 1, meanError), -1, expected.mean());
    double[] mean = Vectors.plus(states.mean(), 1, whitenedGain.apply(innovation.whitened(misfit)));
    int size = propagation.dimension();
    Bounds bounds = cycle.bounds();
    Blocks.Mapper<Forecast, double[][]> update =
        (index, block) -> {
          double[][] innovations = Rows.residuals(target, block.predicted);
          for (int i = 0; i < target.length; i++) {
            Vectors.addScaled(innovations[i], 1, block.errors[i]);
          }
          innovation.whiten(innovations);
          double[][] rows = Rows.copy(block.states);
          whitenedGain.addProduct(innovations, rows);
          for (int i = 0; i < size && inflation != 1; i++) {
            Vectors.addScaled(rows[i], inflation - 1, Vectors.affine(rows[i], 1, -mean[i]));
          }
          for (int from = 0; from < rows.length && !bounds.isEmpty(); from += size) {
            bounds.clip(Arrays.copyOfRange(rows, from, from + size));
          }
          return rows;
        };

    double[] white = innovation.whitened(Vectors.plus(values, -1, expected.mean()));
    double logLikelihood = innovation.logPeak() - 0.5 * Vectors.dot(white, white);
    Innovations innovations = Innovations.of(values, expected.moments());
    return new Analysis<>(
        new MemberBlocks(propagation, forecast.map(update).cache(), true),
        new Diagnostics(states.slice(0, size), innovations, logLikelihood));
  }
}
