package org.spindrift.method.ensemble;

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
import org.spindrift.math.statistics.Normal;
import org.spindrift.math.statistics.Shares;
import org.spindrift.method.Diagnostics;
import org.spindrift.method.Innovations;
import org.spindrift.model.Bounds;
import org.spindrift.observation.GaussianObservationModel;
import org.spindrift.observation.Observations;

/**
 * The stochastic EnKF's gain K = Cov(x, h)(Cov(h, h) + R)⁻¹, from covariances that are reduced over
 * blocks of members. No member moves between blocks, and the cost is linear in their number. A
 * smoother's past states follow the state in each block, and the same formula updates them.
 */
final class ObservationSpaceGain {
  private final Propagation propagation;
  private final Observations observations;
  private final StochasticEnkf.Perturbations perturbations;
  private final Blocks<Forecast> forecast;
  private final Statistics statistics;

  /** Cov((h, x), h). */
  private final double[][] joint;

  /** S = Cov(h, h) + R. */
  private final Covariance innovation;

  /** Members x, their predictions h(x), and their perturbations e. */
  private record Forecast(double[][] states, double[][] predicted, double[][] errors)
      implements Serializable {}

  /** The moments of x; of h and x against h, or of h alone where it is x; and of e. */
  private record Statistics(SampleMoments states, CrossMoments joint, CrossMoments errors)
      implements Serializable {
    static Statistics of(Forecast block, StochasticEnkf.Perturbations perturbations) {
      int count = block.states[0].length;
      double[] ones = Vectors.ones(count);
      double[][] squared =
          perturbations == StochasticEnkf.Perturbations.SAMPLE ? block.errors : new double[0][];
      boolean seesState = Arrays.equals(block.predicted, block.states);
      CrossMoments joint =
          CrossMoments.of(
              seesState ? block.predicted : Rows.stack(block.predicted, block.states),
              block.predicted,
              ones,
              count);
      return new Statistics(
          seesState ? new SampleMoments(count, joint.diagonal()) : SampleMoments.of(block.states),
          joint,
          CrossMoments.of(block.errors, squared, ones, count));
    }

    Statistics merge(Statistics other) {
      Shares shares = Shares.of(states.count(), other.states.count());
      return new Statistics(
          states.merge(other.states),
          joint.merge(other.joint, shares),
          errors.merge(other.errors, shares));
    }
  }

  /** Moves each member by KS½ · S^−½ (target + e − h), then inflates about {@code mean}. */
  private record Step(
      Covariance innovation,
      LinearMap whitenedGain,
      double[] target,
      double[] mean,
      double inflation,
      Bounds bounds)
      implements Blocks.Mapper<Forecast, double[][]> {
    @Override
    public double[][] apply(int index, Forecast block) {
      double[][] innovations = new double[target.length][];
      for (int i = 0; i < innovations.length; i++) {
        innovations[i] = innovations(target[i], block.errors[i], block.predicted[i]);
      }
      innovation.whiten(innovations);
      double[][] states = Rows.copy(block.states);
      whitenedGain.addProduct(innovations, states);
      for (int i = 0; i < mean.length && inflation != 1; i++) {
        Vectors.addScaled(states[i], inflation - 1, Vectors.affine(states[i], 1, -mean[i]));
      }
      for (int from = 0; from < states.length && !bounds.isEmpty(); from += mean.length) {
        bounds.clip(Arrays.copyOfRange(states, from, from + mean.length));
      }
      return states;
    }

    private static double[] innovations(double target, double[] errors, double[] predicted) {
      double[] innovations = new double[errors.length];
      for (int j = 0; j < innovations.length; j++) {
        innovations[j] = target - predicted[j] + errors[j];
      }
      return innovations;
    }
  }

  ObservationSpaceGain(
      Ensemble.MemberBlocks members,
      Observations observations,
      StochasticEnkf.Perturbations perturbations,
      Draws draws) {
    Propagation own = members.propagation();
    GaussianObservationModel model = observations.gaussian();
    propagation = own;
    this.observations = observations;
    this.perturbations = perturbations;
    forecast =
        members
            .rows()
            .map(
                (block, states) ->
                    new Forecast(
                        states,
                        model.predict(states),
                        own.perturbations(
                            model.noise(), block, draws, Propagation.Order.BY_COMPONENT)))
            .cache();
    statistics =
        forecast.reduce((i, block) -> Statistics.of(block, perturbations), Statistics::merge);
    joint = statistics.joint.times(statistics.states.correction());
    double[][] sum =
        perturbations == StochasticEnkf.Perturbations.EXACT
            ? model.noise().dense()
            : meanSquare(statistics.errors);
    for (int i = 0; i < sum.length; i++) {
      Vectors.addScaled(sum[i], 1, joint[i]);
    }
    innovation = Covariance.computed(sum);
    if (innovation.isSingular()) {
      throw new DivergenceException("the covariance of the innovations is singular");
    }
  }

  private static double[][] meanSquare(CrossMoments errors) {
    double[][] meanSquare = errors.times(1);
    for (int i = 0; i < meanSquare.length; i++) {
      Vectors.addScaled(meanSquare[i], errors.rowMean()[i], errors.rowMean());
    }
    return meanSquare;
  }

  /** The analysis, with its anomalies multiplied by {@code inflation}. */
  Ensemble.MemberBlocks apply(double inflation, Bounds bounds) {
    double[] forecastMean = statistics.states.moments().mean();
    double[][] rows = new double[forecastMean.length][];
    Arrays.setAll(rows, i -> innovation.whitened(joint[joint.length - rows.length + i]));
    LinearMap whitenedGain = LinearMap.of(rows, observations.size());
    double[] meanError = statistics.errors.rowMean();
    double[] target =
        Vectors.plus(
            observations.values(),
            perturbations == StochasticEnkf.Perturbations.EXACT ? -1 : 0,
            meanError);
    double[] meanInnovation =
        Vectors.plus(Vectors.plus(target, 1, meanError), -1, statistics.joint.columnMean());
    double[] mean =
        Vectors.plus(forecastMean, 1, whitenedGain.apply(innovation.whitened(meanInnovation)));
    Step step =
        new Step(
            innovation,
            whitenedGain,
            target,
            Arrays.copyOf(mean, propagation.dimension()),
            inflation,
            bounds);
    return Ensemble.MemberBlocks.of(propagation, forecast.map(step).cache());
  }

  Diagnostics diagnostics() {
    Normal expected = new Normal(statistics.joint.columnMean(), innovation);
    double[] white = innovation.whitened(Vectors.plus(observations.values(), -1, expected.mean()));
    return new Diagnostics(
        statistics.states.unbiased().slice(0, propagation.dimension()),
        Innovations.of(observations.values(), expected.moments()),
        innovation.logPeak() - 0.5 * Vectors.dot(white, white));
  }
}
