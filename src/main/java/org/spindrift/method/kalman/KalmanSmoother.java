package org.spindrift.method.kalman;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElseGet;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.spindrift.blocks.Blocks;
import org.spindrift.blocks.Workspace;
import org.spindrift.math.random.Draws;
import org.spindrift.math.statistics.Law;
import org.spindrift.math.statistics.Moments;
import org.spindrift.math.statistics.Normal;
import org.spindrift.method.Analysis;
import org.spindrift.method.BackwardKernelFilter;
import org.spindrift.method.Cost;
import org.spindrift.method.Cycle;
import org.spindrift.method.Estimate;
import org.spindrift.method.Problem;
import org.spindrift.model.Bounds;
import org.spindrift.model.Transition;
import org.spindrift.observation.Observations;

/**
 * The Kalman filter with its {@link BackwardKernel}s. It gives the results of Rauch, Tung and
 * Striebel (1965) without their inverse of the forecast covariance.
 */
public record KalmanSmoother(KalmanFilter filter)
    implements BackwardKernelFilter<KalmanSmoother.Belief> {

  /**
   * The filter's belief, and its joint law with the standardised state before the last forecast.
   *
   * @param inflation the factor on the state's deviations that the joint law lacks
   */
  public record Belief(Normal state, @Nullable Normal joint, double inflation) {
    Belief(Normal state) {
      this(state, null, 1);
    }
  }

  @Override
  public Belief start(Law prior, Workspace workspace, Draws draws) {
    return new Belief(filter.start(prior, workspace, draws));
  }

  @Override
  public Belief forecast(Belief belief, Transition transition, Cycle cycle) {
    Normal joint = KalmanFilter.forecast(BackwardKernel.joint(belief.state), transition);
    return new Belief(BackwardKernel.state(joint), joint, 1);
  }

  @Override
  public Moments predict(Belief belief, Observations observations) {
    return filter.predict(belief.state, observations);
  }

  @Override
  public Analysis<Belief> analyse(Belief forecast, Observations observations, Cycle cycle) {
    KalmanFilter.Update update =
        KalmanFilter.update(
            requireNonNullElseGet(forecast.joint, () -> BackwardKernel.joint(forecast.state)),
            observations);
    double inflation = filter.inflation(observations);
    Normal state = KalmanFilter.finish(BackwardKernel.state(update.analysis()), inflation, cycle);
    return new Analysis<>(
        new Belief(state, update.analysis(), inflation),
        update.diagnostics(forecast.state, observations));
  }

  @Override
  public Estimate estimate(Belief belief) {
    return filter.estimate(belief.state);
  }

  @Override
  public double[] kernel(Belief before, Transition transition, Belief after) {
    return BackwardKernel.of(before.state, requireNonNull(after.joint), after.inflation).packed();
  }

  @Override
  public double kernelSize(int dimension) {
    return dimension * (3.0 * dimension + 2);
  }

  @Override
  public List<Belief> smooth(Belief last, List<double[]> kernels, int youngest, Bounds bounds) {
    int n = last.state.mean().length;
    List<Belief> smoothed = new ArrayList<>();
    BackwardKernel.Standardised z = BackwardKernel.Standardised.last(n);
    Normal state = last.state;
    for (int age = 1; age <= kernels.size(); age++) {
      double[] packed = kernels.get(age - 1);
      if (BackwardKernel.isOfVersionOne(packed, n)) {
        state = BackwardKernel.smoothByVersionOne(packed, state);
      } else {
        BackwardKernel kernel = BackwardKernel.unpacked(packed, n);
        z = kernel.smooth(z);
        state = kernel.state(z);
      }
      if (age >= youngest) {
        bounds.clip(state.mean());
        smoothed.add(new Belief(state));
      }
    }
    return smoothed;
  }

  @Override
  public Blocks<double[][]> save(Belief belief) {
    return filter.save(belief.state);
  }

  @Override
  public Belief restore(Blocks<double[][]> saved, int dimension) {
    return new Belief(filter.restore(saved, dimension));
  }

  @Override
  public Optional<String> refusal(Problem problem) {
    return filter.refusal(problem);
  }

  @Override
  public Cost cost(Problem problem) {
    return filter.cost(problem);
  }

  @Override
  public boolean takesErrorsAsNormal() {
    return true;
  }

  @Override
  public Likelihood likelihood() {
    return filter.likelihood();
  }
}
