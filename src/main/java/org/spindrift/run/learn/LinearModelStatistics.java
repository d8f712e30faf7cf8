package org.spindrift.run.learn;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.spindrift.blocks.MemoryWorkspace;
import org.spindrift.experiment.Estimation.Variant;
import org.spindrift.experiment.Experiment;
import org.spindrift.experiment.ForecastHorizon;
import org.spindrift.experiment.estimate.FreeParameter;
import org.spindrift.experiment.estimate.FreeParameters;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.statistics.Normal;
import org.spindrift.method.kalman.BackwardKernel;
import org.spindrift.method.kalman.KalmanFilter;
import org.spindrift.model.Dynamics;
import org.spindrift.model.Model;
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
record LinearModelStatistics(
    double logLikelihood,
    SortedMap<Double, double[][]> subintervals,
    List<SensorErrorStatistics> errors)
    implements SufficientStatistics {

  /**
   * One subinterval: the belief before it, the model's mean and Jacobian, and the joint law after
   * it.
   */
  private record Step(
      double length, Normal before, double[] forecast, double[][] jacobian, Normal joint) {
    static Step of(Normal before, Transition transition, int subinterval) {
      Dynamics.Stepper tangent = transition.dynamics().stepper(Dynamics.Layout.TANGENT);
      double[][] jacobian = Rows.identity(before.mean().length);
      double[] forecast = before.mean().clone();
      transition.integrate(tangent, Rows.stack(jacobian, forecast), subinterval);
      return new Step(
          transition.dt() * transition.stepsPerSubinterval(),
          before,
          forecast,
          jacobian,
          KalmanFilter.forecast(BackwardKernel.joint(before), transition, tangent, subinterval));
    }
  }

  /** What the smoother needs of a cycle. The last step comes first. */
  private record Filtered(Deque<Step> steps, Observations observations) {}

  /** Runs the Kalman filter forwards and the smoother backwards over one series. */
  static LinearModelStatistics of(Variant variant, int trajectory, FreeParameters values) {
    Experiment experiment = variant.experiment();
    Deque<Filtered> cycles = new ArrayDeque<>();
    Normal belief = experiment.prior().law().asNormal();
    double logLikelihood = 0;
    CycleData data =
        CycleData.start(
            experiment,
            trajectory,
            variant.ignored(),
            ForecastHorizon.NONE,
            MemoryWorkspace.SERIAL);
    while (data.cycle() < data.last()) {
      data = data.next();
      Transition transition = data.transition();
      Filtered cycle = new Filtered(new ArrayDeque<>(1), data.observations());
      for (int k = 0; k < transition.subintervals(); k++) {
        Step step = Step.of(belief, transition, k);
        if (k == transition.subintervals() - 1) {
          KalmanFilter.Update update = KalmanFilter.update(step.joint, cycle.observations);
          logLikelihood += update.logLikelihood();
          step = new Step(step.length, belief, step.forecast, step.jacobian, update.analysis());
        }
        cycle.steps.push(step);
        belief = BackwardKernel.state(step.joint);
      }
      cycles.push(cycle);
    }
    LinearModelStatistics sums =
        new LinearModelStatistics(
            logLikelihood, new TreeMap<>(), SensorErrorStatistics.zeros(experiment, values));
    BackwardKernel.Standardised z = BackwardKernel.Standardised.last(belief.mean().length);
    for (Filtered cycle : cycles) {
      for (SensorErrorStatistics errors : sums.errors) {
        for (Observations replicate : cycle.observations.replicates()) {
          errors.add(belief, replicate);
        }
      }
      for (Step step : cycle.steps) {
        BackwardKernel kernel = BackwardKernel.of(step.before, step.joint, 1);
        BackwardKernel.Standardised before = kernel.smooth(z);
        Normal state = kernel.state(before);
        if (step.length > 0) {
          sums.add(step, kernel, z.root(), state.mean(), belief);
        }
        z = before;
        belief = state;
      }
    }
    return sums;
  }

  /**
   * Adds one subinterval, from x to x′. With independent standard normal η and u, z′ varies as Sη,
   * x′ as L′Sη, and x as L(ASη + Bu). So each entry of the vector that is summed is a row of
   * coefficients of η, u and 1, and the inner products of those rows are the expectations.
   */
  private void add(
      Step step, BackwardKernel kernel, double[][] laterRoot, double[] mean, Normal after) {
    int n = mean.length;
    double[][] state =
        Rows.product(
            kernel.root(),
            Rows.sideBySide(
                List.of(
                    Rows.product(kernel.gain(), laterRoot), kernel.residual(), Rows.zeros(n, 1))));
    for (int i = 0; i < n; i++) {
      state[i][2 * n] = mean[i] - kernel.mean()[i];
    }
    double[][] afterRoot = after.variance().root().dense();
    double[][] noise = Rows.product(step.jacobian, state);
    for (int i = 0; i < n; i++) {
      Vectors.rescale(noise[i], -1, 0);
      for (int j = 0; j < n; j++) {
        noise[i][j] += afterRoot[i][j];
      }
      noise[i][2 * n] += after.mean()[i] - step.forecast[i];
      state[i][2 * n] = mean[i];
    }
    double[] one = new double[2 * n + 1];
    one[2 * n] = 1;
    // Gaps that differ by the rounding of their times alone count as one.
    Rows.addProducts(
        subintervals.computeIfAbsent(
            (double) (float) step.length, key -> Rows.zeros(2 * n + 1, 2 * n + 1)),
        Rows.stack(Rows.stack(noise, state), one));
  }

  @Override
  public List<FreeParameter> maximise(FreeParameters values, Model model, CandidateRuns runs) {
    List<FreeParameter> keys = ExpectationMaximisation.within(values, "model");
    List<FreeParameter> updated =
        new ArrayList<>(new LinearModelUpdate(model, subintervals).maximise(keys));
    errors.forEach(sensor -> updated.addAll(sensor.maximise()));
    return updated;
  }

  @Override
  public SufficientStatistics plus(SufficientStatistics added) {
    LinearModelStatistics other = (LinearModelStatistics) added;
    SortedMap<Double, double[][]> all = new TreeMap<>(subintervals);
    other.subintervals.forEach((length, sums) -> all.merge(length, sums, Rows::plus));
    return new LinearModelStatistics(
        logLikelihood + other.logLikelihood,
        all,
        IntStream.range(0, errors.size())
            .mapToObj(k -> errors.get(k).plus(other.errors.get(k)))
            .toList());
  }
}
