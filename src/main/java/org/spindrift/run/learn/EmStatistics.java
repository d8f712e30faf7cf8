package org.spindrift.run.learn;

import java.io.Serializable;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.spindrift.blocks.MemoryWorkspace;
import org.spindrift.experiment.Estimation.Variant;
import org.spindrift.experiment.Experiment;
import org.spindrift.experiment.ForecastHorizon;
import org.spindrift.experiment.estimate.FreeParameters;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.statistics.Normal;
import org.spindrift.method.kalman.BackwardKernel;
import org.spindrift.method.kalman.KalmanFilter;
import org.spindrift.model.Transition;
import org.spindrift.observation.Observations;
import org.spindrift.run.cycle.CycleData;

/**
 * The sufficient statistics of EM's expectation step (Shumway and Stoffer 1982): sums of expected
 * products, given all the observations. A subinterval is the part of a transition between two
 * additions of noise.
 *
 * @param subintervals for each length of a subinterval, the sum of E[uuᵀ], where u is the
 *     subinterval's noise, then the state before it, and then 1
 * @param errors for each sensor that is being learnt
 */
record EmStatistics(
    double logLikelihood,
    SortedMap<Double, double[][]> subintervals,
    List<SensorErrorStatistics> errors)
    implements Serializable {

  /** What the smoother needs of a cycle. The last subinterval comes first. */
  private record Filtered(
      Transition transition,
      Deque<BackwardKernel.Subinterval> subintervals,
      Observations observations) {}

  /** Runs the Kalman filter forwards and the smoother backwards over one series. */
  static EmStatistics of(Variant variant, int trajectory, FreeParameters values) {
    Experiment experiment = variant.experiment();
    CycleData data =
        CycleData.start(
            experiment,
            trajectory,
            variant.ignored(),
            ForecastHorizon.NONE,
            MemoryWorkspace.SERIAL);
    Deque<Filtered> cycles = new ArrayDeque<>();
    Normal belief = experiment.prior().law().asNormal();
    double logLikelihood = 0;
    while (data.cycle() < data.last()) {
      data = data.next();
      Transition transition = data.transition();
      Filtered cycle = new Filtered(transition, new ArrayDeque<>(1), data.observations());
      int subintervals = transition.stepsPerSubinterval() > 0 ? transition.subintervals() : 0;
      for (int k = 0; k < subintervals; k++) {
        cycle.subintervals.push(BackwardKernel.across(belief, transition, k));
        belief = cycle.subintervals.element().forecast();
      }
      cycles.push(cycle);
      KalmanFilter.Update update = KalmanFilter.update(belief, cycle.observations);
      belief = update.analysis();
      logLikelihood += update.logLikelihood();
    }
    EmStatistics sums =
        new EmStatistics(
            logLikelihood, new TreeMap<>(), SensorErrorStatistics.zeros(experiment, values));
    for (Filtered cycle : cycles) {
      for (SensorErrorStatistics errors : sums.errors) {
        for (Observations replicate : cycle.observations.replicates()) {
          errors.add(belief, replicate);
        }
      }
      double length = cycle.transition.dt() * cycle.transition.stepsPerSubinterval();
      for (BackwardKernel.Subinterval part : cycle.subintervals) {
        belief = sums.add(length, part, belief);
      }
    }
    return sums;
  }

  /**
   * Adds one subinterval, from x to x′, and returns the smoothed law of x. With independent
   * standard normal η and ξ, x′ = m′ + Sη and x = m + GSη + Lξ. So each entry of u is a row of
   * coefficients of η, ξ and 1, and the inner products of those rows are the expectations.
   */
  private Normal add(double length, BackwardKernel.Subinterval part, Normal after) {
    BackwardKernel kernel = part.kernel();
    Normal before = kernel.smooth(after);
    int n = after.mean().length;
    double[][] afterRoot = after.variance().root().dense();
    double[][] shared = Rows.product(kernel.gain(), afterRoot);
    double[][] offset = Rows.filled(Vectors.plus(before.mean(), -1, kernel.mean()), 1);
    double[][] state = Rows.sideBySide(List.of(shared, kernel.root(), offset));
    double[][] noise = Rows.product(part.jacobian(), state);
    for (int i = 0; i < n; i++) {
      Vectors.rescale(noise[i], -1, 0);
      for (int j = 0; j < n; j++) {
        noise[i][j] += afterRoot[i][j];
      }
      noise[i][2 * n] += after.mean()[i] - kernel.forecast()[i];
      state[i][2 * n] = before.mean()[i];
    }
    double[] one = new double[2 * n + 1];
    one[2 * n] = 1;
    // Gaps that differ by the rounding of their times alone count as one.
    Rows.addProducts(
        subintervals.computeIfAbsent(
            (double) (float) length, key -> Rows.zeros(2 * n + 1, 2 * n + 1)),
        Rows.stack(Rows.stack(noise, state), one));
    return before;
  }

  /** Adds the statistics of an independent series. */
  EmStatistics plus(EmStatistics other) {
    SortedMap<Double, double[][]> all = new TreeMap<>(subintervals);
    other.subintervals.forEach((length, sums) -> all.merge(length, sums, Rows::plus));
    return new EmStatistics(
        logLikelihood + other.logLikelihood,
        all,
        IntStream.range(0, errors.size())
            .mapToObj(k -> errors.get(k).plus(other.errors.get(k)))
            .toList());
  }
}
