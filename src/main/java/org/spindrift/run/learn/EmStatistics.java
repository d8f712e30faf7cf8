package org.spindrift.run.learn;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.statistics.Normal;
import org.spindrift.method.Cycle;
import org.spindrift.method.kalman.BackwardKernel;
import org.spindrift.method.kalman.KalmanFilter;
import org.spindrift.model.Transition;
import org.spindrift.observation.Observations;

/**
 * The sufficient statistics of EM's expectation step (Shumway and Stoffer 1982): sums of expected
 * products, given all the observations. A leg is the part of a transition between two additions of
 * noise.
 *
 * @param legs for each length of a leg, the sum of E[uuᵀ], where u is the leg's noise, then the
 *     state before it, and then 1
 * @param errors for each sensor that is being learnt
 */
record EmStatistics(
    double logLikelihood, SortedMap<Double, double[][]> legs, List<SensorErrorStatistics> errors)
    implements Serializable {

  /** Runs the Kalman filter forwards and the smoother backwards over one series. */
  static EmStatistics of(
      Normal prior, List<Cycle.Input> cycles, List<SensorErrorStatistics.SensorErrors> sensors) {
    List<List<BackwardKernel.Leg>> kernels = new ArrayList<>();
    Normal belief = prior;
    double logLikelihood = 0;
    for (Cycle.Input cycle : cycles) {
      Transition transition = cycle.transition();
      List<BackwardKernel.Leg> ofCycle = new ArrayList<>(transition.subintervals());
      for (int leg = 0;
          leg < transition.subintervals() && transition.stepsPerSubinterval() > 0;
          leg++) {
        ofCycle.add(BackwardKernel.across(belief, transition, leg));
        belief = ofCycle.get(leg).forecast();
      }
      kernels.add(ofCycle);
      KalmanFilter.Update update = KalmanFilter.update(belief, cycle.observations());
      belief = update.analysis();
      logLikelihood += update.logLikelihood();
    }
    EmStatistics sums =
        new EmStatistics(
            logLikelihood,
            new TreeMap<>(),
            sensors.stream().map(SensorErrorStatistics::zero).toList());
    for (int k = cycles.size() - 1; k >= 0; k--) {
      Cycle.Input cycle = cycles.get(k);
      for (SensorErrorStatistics errors : sums.errors) {
        for (Observations replicate : cycle.observations().replicates()) {
          errors.add(belief, replicate);
        }
      }
      Transition transition = cycle.transition();
      for (int leg = kernels.get(k).size() - 1; leg >= 0; leg--) {
        belief =
            sums.add(
                transition.dt() * transition.stepsPerSubinterval(),
                kernels.get(k).get(leg),
                belief);
      }
    }
    return sums;
  }

  /**
   * Adds one leg, from x to x′, and returns the smoothed law of x. With independent standard normal
   * η and ξ, x′ = m′ + Sη and x = m + GSη + Lξ. So each entry of u is a row of coefficients of η, ξ
   * and 1, and the inner products of those rows are the expectations.
   */
  private Normal add(double length, BackwardKernel.Leg leg, Normal after) {
    BackwardKernel kernel = leg.kernel();
    Normal before = kernel.back(after);
    int n = after.mean().length;
    double[][] afterRoot = after.variance().root().dense();
    double[][] shared = Rows.product(kernel.gain(), afterRoot);
    double[][] state = Rows.zeros(n, 2 * n + 1);
    for (int i = 0; i < n; i++) {
      System.arraycopy(shared[i], 0, state[i], 0, n);
      System.arraycopy(kernel.root()[i], 0, state[i], n, n);
      state[i][2 * n] = before.mean()[i] - kernel.mean()[i];
    }
    double[][] noise = Rows.product(leg.jacobian(), state);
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
        legs.computeIfAbsent((double) (float) length, key -> Rows.zeros(2 * n + 1, 2 * n + 1)),
        Rows.stack(Rows.stack(noise, state), one));
    return before;
  }

  /** Adds the statistics of an independent series. */
  EmStatistics plus(EmStatistics other) {
    SortedMap<Double, double[][]> all = new TreeMap<>(legs);
    other.legs.forEach((length, sums) -> all.merge(length, sums, Rows::plus));
    return new EmStatistics(
        logLikelihood + other.logLikelihood,
        all,
        IntStream.range(0, errors.size())
            .mapToObj(k -> errors.get(k).plus(other.errors.get(k)))
            .toList());
  }
}
