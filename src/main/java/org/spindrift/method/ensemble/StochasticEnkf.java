package org.spindrift.method.ensemble;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Optional;
import org.spindrift.blocks.Blocks;
import org.spindrift.blocks.Split;
import org.spindrift.blocks.Workspace;
import org.spindrift.math.DivergenceException;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.linalg.LinearMap;
import org.spindrift.math.random.Draws;
import org.spindrift.math.statistics.CrossMoments;
import org.spindrift.math.statistics.Law;
import org.spindrift.math.statistics.Moments;
import org.spindrift.math.statistics.Normal;
import org.spindrift.math.statistics.Shares;
import org.spindrift.method.Cost;
import org.spindrift.method.Cycle;
import org.spindrift.method.Diagnosis;
import org.spindrift.method.Extras;
import org.spindrift.method.Filter;
import org.spindrift.method.Innovations;
import org.spindrift.method.Lag;
import org.spindrift.method.Problem;
import org.spindrift.method.RowFilter;
import org.spindrift.model.Bounds;
import org.spindrift.observation.GaussianObservationModel;
import org.spindrift.observation.Observations;

/**
 * The ensemble Kalman filter with perturbed observations (Burgers et al. 1998), with its gain made
 * from covariances. This form suits members that outnumber the observations.
 *
 * @param inflation a factor on the analysis anomalies
 * @param lag past states follow the state in each block, and the same gain formula moves them
 */
public record StochasticEnkf(int members, Perturbations perturbations, double inflation, Lag lag)
    implements RowFilter {
  public StochasticEnkf(int members, Perturbations perturbations, double inflation) {
    this(members, perturbations, inflation, Lag.NONE);
  }

  /** Which observation covariance the gain uses. */
  public enum Perturbations {
    /** R itself; the perturbations are centred. */
    EXACT,
    /** The mean square of the perturbations as they were drawn (Tran, Monbet and Le Gland). */
    SAMPLE
  }

  /** Members x, their predictions h(x), and their perturbations e. */
  private record Forecast(double[][] states, double[][] predicted, double[][] errors)
      implements Serializable {}

  /** The moments of x; of h and x against h, or of h alone where it is x; and of e. */
  private record Statistics(int count, Moments states, CrossMoments joint, CrossMoments errors)
      implements Serializable {

    static Statistics of(Forecast block, Perturbations perturbations) {
      int count = block.states[0].length;
      double[] ones = Vectors.ones(count);
      double[][] squared = perturbations == Perturbations.SAMPLE ? block.errors : new double[0][];
      boolean seesState = Arrays.equals(block.predicted, block.states);
      CrossMoments joint =
          CrossMoments.of(
              seesState ? block.predicted : Rows.stack(block.predicted, block.states),
              block.predicted,
              ones,
              count);
      return new Statistics(
          count,
          seesState ? joint.diagonal() : Moments.of(block.states, ones, count),
          joint,
          CrossMoments.of(block.errors, squared, ones, count));
    }

    Statistics merge(Statistics other) {
      Shares shares = Shares.of(count, other.count);
      return new Statistics(
          count + other.count,
          states.merge(other.states, shares),
          joint.merge(other.joint, shares),
          errors.merge(other.errors, shares));
    }
  }

  /** Moves each member by KS½ · S^−½ (target + e − h), then widens the state about {@code mean}. */
  private record Gain(
      Covariance innovation,
      LinearMap whitened,
      double[] target,
      double[] mean,
      double inflation,
      Bounds bounds)
      implements Serializable {

    double[][] update(Forecast block) {
      double[][] innovations = new double[target.length][];
      for (int i = 0; i < innovations.length; i++) {
        innovations[i] = innovation(target[i], block.errors[i], block.predicted[i]);
      }
      innovation.whiten(innovations);
      double[][] states = Rows.copy(block.states);
      whitened.addProduct(innovations, states);
      for (int i = 0; i < mean.length && inflation != 1; i++) {
        Vectors.addScaled(states[i], inflation - 1, Vectors.affine(states[i], 1, -mean[i]));
      }
      for (int from = 0; from < states.length && !bounds.isNone(); from += mean.length) {
        bounds.clip(Arrays.copyOfRange(states, from, from + mean.length));
      }
      return states;
    }

    private static double[] innovation(double target, double[] errors, double[] predicted) {
      double[] innovation = new double[errors.length];
      for (int j = 0; j < innovation.length; j++) {
        innovation[j] = target - predicted[j] + errors[j];
      }
      return innovation;
    }
  }

  @Override
  public Optional<String> refusal(Problem problem) {
    if (perturbations == Perturbations.SAMPLE && members <= problem.observationModel().size()) {
      return Optional.of(
          "with perturbations = sample needs more members than the %d observed values;"
                  .formatted(problem.observationModel().size())
              + " raise members, or use perturbations = exact");
    }
    if (problem.observationModel().noise().isSingular()
        && members <= problem.observationModel().size()) {
      return Optional.of(
          "with a singular sensor variance needs more members than the %d observed values"
              .formatted(problem.observationModel().size()));
    }
    return problem.unlessGaussian();
  }

  @Override
  public Cost cost(Problem problem) {
    double n = problem.dimension() * (1.0 + lag.held(problem.cycles()));
    double m = problem.observationModel().size();
    return new Cost(
        members * (problem.typical().operations() + 12 * m * (n + m) + 150 * (n + m)),
        8.0 * members * (3 * n + 2 * m),
        8 * 12 * m * (n + m),
        Split.ofMembers(members, problem.dimension()).count());
  }

  @Override
  public Blocks<double[][]> start(Law prior, Workspace workspace, Draws draws) {
    return Members.draw(members, prior, workspace, draws);
  }

  @Override
  public Step<Blocks<double[][]>> assimilate(Blocks<double[][]> ensemble, Cycle cycle) {
    Observations observation = cycle.observation();
    GaussianObservationModel sensor = observation.gaussian();
    Draws draws = cycle.draws();
    Members layout = new Members(members, cycle.dimension());
    Blocks<Forecast> forecast =
        layout
            .advance(ensemble, cycle, lag)
            .map((i, states) -> predict(states, sensor, draws, i))
            .keep();
    Statistics statistics =
        forecast.reduce((i, block) -> Statistics.of(block, perturbations), Statistics::merge);
    Gain gain = gain(statistics, observation, layout, cycle.transition().bounds());
    Blocks<double[][]> analysis = forecast.map((i, block) -> gain.update(block)).keep();

    Members.Verdict verdict = layout.judge(analysis, cycle.verifier());
    Normal expected = new Normal(statistics.joint.columnMean(), gain.innovation);
    double[] white =
        gain.innovation.whitened(Vectors.plus(observation.values(), -1, expected.mean()));
    return new Step<>(
        analysis,
        new Diagnosis(
            Diagnosis.whole(
                statistics.states.slice(0, layout.dimension()).widened(layout.bessel()),
                verdict.moments()),
            verdict.scores(),
            Innovations.of(observation.values(), expected.moments()),
            gain.innovation.logPeak() - 0.5 * Vectors.dot(white, white),
            null,
            Extras.of(
                lag.smoothed(cycle.place(), k -> layout.past(analysis, k), verdict::moments),
                () -> layout.snapshots(forecast.map((i, block) -> block.states), analysis))));
  }

  private static Forecast predict(
      double[][] states, GaussianObservationModel sensor, Draws draws, int block) {
    double[][] errors = Rows.zeros(sensor.size(), states[0].length);
    sensor.noise().perturb(errors, draws.stream(Draws.Purpose.PERTURBATION, block));
    return new Forecast(states, sensor.predict(states), errors);
  }

  private Gain gain(
      Statistics statistics, Observations observation, Members layout, Bounds bounds) {
    int seen = observation.size();
    double[][] joint = statistics.joint.times(layout.bessel());
    double[][] noise = noise(statistics.errors, observation);
    for (int i = 0; i < seen; i++) {
      Vectors.addScaled(noise[i], 1, joint[i]);
    }
    Covariance innovation = Covariance.computed(noise);
    if (innovation.isSingular()) {
      throw new DivergenceException("the covariance of the innovations is singular");
    }
    double[][] rows = new double[statistics.states.mean().length][];
    Arrays.setAll(rows, i -> innovation.whitened(joint[joint.length - rows.length + i]));
    LinearMap whitened = LinearMap.of(rows, seen);

    double[] meanError = statistics.errors.rowMean();
    double[] target =
        Vectors.plus(
            observation.values(), perturbations == Perturbations.EXACT ? -1 : 0, meanError);
    double[] meanInnovation =
        Vectors.plus(Vectors.plus(target, 1, meanError), -1, statistics.joint.columnMean());
    double[] mean =
        Vectors.plus(
            statistics.states.mean(), 1, whitened.apply(innovation.whitened(meanInnovation)));
    return new Gain(
        innovation,
        whitened,
        target,
        Arrays.copyOf(mean, layout.dimension()),
        seen == 0 ? 1 : inflation,
        bounds);
  }

  private double[][] noise(CrossMoments errors, Observations observation) {
    if (perturbations == Perturbations.EXACT) {
      return observation.observationModel().noise().dense();
    }
    double[][] meanSquare = errors.times(1);
    for (int i = 0; i < meanSquare.length; i++) {
      Vectors.addScaled(meanSquare[i], errors.rowMean()[i], errors.rowMean());
    }
    return meanSquare;
  }

  @Override
  public boolean smooths() {
    return lag.cycles() > 0;
  }

  @Override
  public Filter<?> unsmoothed() {
    return new StochasticEnkf(members, perturbations, inflation);
  }
}
