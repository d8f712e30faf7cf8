package org.spindrift.run.learn;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.spindrift.experiment.estimate.FreeParameters;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.linalg.LinearMap;
import org.spindrift.math.linalg.SymmetricEigen;

/**
 * Newton's method for the maximum of a log-likelihood. A library's optimiser evaluates one point at
 * a time; this one evaluates a whole finite-difference stencil, and then a whole line search, in
 * parallel.
 */
final class NewtonMaximiser {
  /** How far the value should fall over a difference step: about 1/200 of a standard error. */
  private static final double EXACT_DROP = 1e-5;

  /** The same for a Monte Carlo likelihood: two standard errors, to stand above its noise. */
  private static final double NOISY_DROP = 2;

  /** The least drop, as a share of the value, that rounding errors do not spoil. */
  private static final double MIN_RELATIVE_DROP = 1e-9;

  /** A logarithm with a standard error above 10 counts as undetermined. */
  private static final double MIN_LOG_CURVATURE = 0.01;

  /** Below this share of the drop, a direction counts as flat. */
  private static final double FLAT = 1e-5;

  private static final double MAX_LOG_STEP = 3;
  private static final double[] LINE_SEARCH = {1, 0.4, 2.5, 0.1};
  private static final double[] COORDINATE_SEARCH = {0.03, -0.03, 0.1, -0.1, 0.3, -0.3};
  private static final double[] BACKTRACKING = {0.03, 0.01, 1e-3, 1e-4};

  private final Function<List<double[]>, double[]> objective;
  private final FreeParameters parameters;
  private final List<Boolean> isLog;
  private final boolean isNoisy;
  private double[] point;
  private double value;
  private double[] steps;

  /** The likelihood is NaN or −∞ where there is none, and noisy if it is a Monte Carlo estimate. */
  NewtonMaximiser(
      Function<List<FreeParameters>, double[]> likelihood, FreeParameters start, boolean isNoisy) {
    objective = points -> likelihood.apply(points.stream().map(start::at).toList());
    parameters = start;
    isLog = start.logs();
    point = start.coordinates();
    value = objective.apply(List.of(point))[0];
    this.isNoisy = isNoisy;
    steps = firstSteps();
  }

  FreeParameters best() {
    return parameters.at(point);
  }

  double value() {
    return value;
  }

  private double drop() {
    return Math.max(isNoisy ? NOISY_DROP : EXACT_DROP, MIN_RELATIVE_DROP * Math.abs(value));
  }

  private FiniteDifferences differentiate() {
    double[] maxSteps = new double[point.length];
    Arrays.setAll(maxSteps, i -> isLog.get(i) ? 1 : 1e9 * Math.max(1, Math.abs(point[i])));
    FiniteDifferences derivatives = new FiniteDifferences(point, value, steps);
    derivatives.evaluate(objective, maxSteps, drop());
    return derivatives;
  }

  /** Takes one step, if any goes uphill, and returns the gain. */
  double iterate() {
    double[] move = differentiate().newtonStep(FLAT * drop());
    double shortening = 1;
    for (int i = 0; i < move.length; i++) {
      if (isLog.get(i)) {
        shortening = Math.min(shortening, MAX_LOG_STEP / Math.abs(move[i]));
      }
    }
    double[] direction = Vectors.affine(move, shortening, 0);
    double before = value;
    DoubleFunction<double[]> along = length -> Vectors.plus(point, length, direction);
    if (!moveToBest(Arrays.stream(LINE_SEARCH).mapToObj(along).toList())) {
      moveToBest(Arrays.stream(BACKTRACKING).mapToObj(along).toList());
    }
    if (isNoisy && value - before < NOISY_DROP) {
      searchCoordinates();
    }
    return value - before;
  }

  /** Far from the maximum, noise can swamp the derivatives; steps along the axes need none. */
  private void searchCoordinates() {
    List<double[]> candidates = new ArrayList<>();
    for (int i = 0; i < point.length; i++) {
      double scale = isLog.get(i) ? 2 * MAX_LOG_STEP : point[i] == 0 ? 1 : Math.abs(point[i]);
      for (double stride : COORDINATE_SEARCH) {
        double[] candidate = point.clone();
        candidate[i] += stride * scale;
        candidates.add(candidate);
      }
    }
    if (moveToBest(candidates)) {
      steps = firstSteps();
    }
  }

  private double[] firstSteps() {
    double[] first = new double[point.length];
    Arrays.setAll(first, i -> isLog.get(i) || point[i] == 0 ? 0.05 : 0.01 * Math.abs(point[i]));
    return first;
  }

  /** Returns whether any is better. */
  private boolean moveToBest(List<double[]> candidates) {
    double before = value;
    double[] values = objective.apply(candidates);
    for (int k = 0; k < values.length; k++) {
      if (values[k] > value) {
        value = values[k];
        point = candidates.get(k);
      }
    }
    return value > before;
  }

  /**
   * The standard error of each of {@link FreeParameters#numbers}, from the observed information. It
   * is NaN where the likelihood is flat, as at a variance of 0, and everywhere if this is no
   * maximum.
   */
  double[] standardErrors() {
    double[][] curvature = differentiate().curvature();
    int[] curved =
        IntStream.range(0, point.length)
            .filter(i -> curvature[i][i] > drop() / 4)
            .filter(i -> !isLog.get(i) || curvature[i][i] > MIN_LOG_CURVATURE * steps[i] * steps[i])
            .toArray();
    double[] errors = Vectors.filled(point.length, Double.NaN);
    if (curved.length == 0) {
      return errors;
    }
    LinearMap picking = LinearMap.picking(curved, point.length);
    double[][] information = Rows.each(picking.times(curvature), picking::apply);
    SymmetricEigen eigen = SymmetricEigen.signed(information);
    if (eigen.values()[curved.length - 1] < 100 * FLAT * drop()) {
      return errors;
    }
    double[] variances = new double[point.length];
    for (int k = 0; k < curved.length; k++) {
      double[] axis = Vectors.times(picking.applyTransposed(eigen.vectors()[k]), steps);
      // The delta method, with the derivative of the keys' numbers along the axis.
      double h = 1e-3;
      double[] ahead = parameters.at(Vectors.plus(point, h, axis)).numbers();
      double[] behind = parameters.at(Vectors.plus(point, -h, axis)).numbers();
      double[] change = Vectors.affine(Vectors.plus(ahead, -1, behind), 1 / (2 * h), 0);
      Vectors.addScaled(variances, 1 / eigen.values()[k], Vectors.times(change, change));
    }
    Arrays.stream(curved).forEach(i -> errors[i] = Math.sqrt(variances[i]));
    return errors;
  }
}
