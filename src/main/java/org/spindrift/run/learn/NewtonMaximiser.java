package org.spindrift.run.learn;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.spindrift.experiment.FreeParameters;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.linalg.SymmetricEigen;

/**
 * Newton's method for the maximum of a log-likelihood. Libraries' optimisers ask for one value at a
 * time; this asks for a stencil of candidates at once, and then for points along a line.
 */
public final class NewtonMaximiser {
  /** The drop over a difference step: 1/200 of a standard error, or two where there is noise. */
  private static final double SMOOTH_DROP = 1e-5;

  /** The least drop, as a share of the value, that stands well clear of its rounding. */
  private static final double CLEAR_OF_ROUNDING = 1e-9;

  /** A log whose standard error is beyond 10 is not known at all. */
  private static final double LEAST_LOG_CURVATURE = 0.01;

  private static final double ROUGH_DROP = 2;

  /** Below this share of the drop, a direction counts as flat. */
  private static final double FLAT = 1e-5;

  private static final double LONGEST_LOG_MOVE = 3;
  private static final double[] NEAR = {1, 0.4, 2.5, 0.1};
  private static final double[] STRIDES = {0.03, -0.03, 0.1, -0.1, 0.3, -0.3};
  private static final double[] FAR = {0.03, 0.01, 1e-3, 1e-4};

  /** Values at several points; NaN or −∞ where there is none. */
  @FunctionalInterface
  public interface Objective {
    double[] at(List<double[]> points);
  }

  private final Objective objective;
  private final FreeParameters unknowns;
  private final List<Boolean> logs;
  private final boolean isRough;
  private double[] point;
  private double value;
  private double[] steps;

  /**
   * Works out the value at the start.
   *
   * @param isRough whether the likelihood is a Monte Carlo estimate, which short steps cannot probe
   */
  public NewtonMaximiser(Objective objective, FreeParameters start, boolean isRough) {
    this.objective = objective;
    unknowns = start;
    logs = start.logs();

    point = start.coordinates();
    value = objective.at(List.of(point))[0];
    this.isRough = isRough;
    steps = firstSteps();
  }

  public FreeParameters best() {
    return unknowns.at(point);
  }

  public double value() {
    return value;
  }

  private double drop() {
    return Math.max(isRough ? ROUGH_DROP : SMOOTH_DROP, CLEAR_OF_ROUNDING * Math.abs(value));
  }

  private FiniteDifferences stencil() {
    double[] longest = new double[point.length];
    Arrays.setAll(longest, i -> logs.get(i) ? 1 : 1e9 * Math.max(1, Math.abs(point[i])));
    FiniteDifferences stencil =
        FiniteDifferences.about(objective, point, value, steps, longest, drop());
    steps = stencil.steps();
    return stencil;
  }

  /** Takes one step, if any leads up, and answers what it gained. */
  public double climb() {
    double[] move = stencil().newton(FLAT * drop());
    double shortening = 1;
    for (int i = 0; i < move.length; i++) {
      shortening =
          logs.get(i) ? Math.min(shortening, LONGEST_LOG_MOVE / Math.abs(move[i])) : shortening;
    }
    double[] direction = Vectors.affine(move, shortening, 0);
    double before = value;
    for (double[] lengths : List.of(NEAR, FAR)) {
      if (value == before) {
        choose(
            Arrays.stream(lengths)
                .mapToObj(length -> Vectors.plus(point, length, direction))
                .toList());
      }
    }
    if (isRough && value - before < ROUGH_DROP) {
      scan();
    }
    return value - before;
  }

  /**
   * Far from the maximum, noise can swamp a stencil. Long strides along each coordinate see past
   * it.
   */
  private void scan() {
    List<double[]> candidates = new ArrayList<>();
    for (int i = 0; i < point.length; i++) {
      for (double stride : STRIDES) {
        double[] candidate = point.clone();
        candidate[i] +=
            stride * (logs.get(i) ? 2 * LONGEST_LOG_MOVE : point[i] == 0 ? 1 : Math.abs(point[i]));
        candidates.add(candidate);
      }
    }
    double before = value;
    choose(candidates);
    if (value > before) {
      steps = firstSteps();
    }
  }

  private double[] firstSteps() {
    double[] first = new double[point.length];
    Arrays.setAll(first, i -> logs.get(i) || point[i] == 0 ? 0.05 : 0.01 * Math.abs(point[i]));
    return first;
  }

  private void choose(List<double[]> candidates) {
    double[] values = objective.at(candidates);
    for (int k = 0; k < values.length; k++) {
      if (values[k] > value) {
        value = values[k];
        point = candidates.get(k);
      }
    }
  }

  /**
   * The standard error of each of {@link FreeParameters#numbers}, from the observed information. It
   * is NaN where the likelihood is flat, as at a variance of 0, and everywhere if this is no
   * maximum.
   */
  public double[] standardErrors() {
    FiniteDifferences stencil = stencil();
    int[] curved =
        IntStream.range(0, point.length)
            .filter(i -> stencil.curvature()[i][i] > drop() / 4)
            .filter(
                i ->
                    !logs.get(i)
                        || stencil.curvature()[i][i] > LEAST_LOG_CURVATURE * steps[i] * steps[i])
            .toArray();
    double[] errors = Vectors.filled(point.length, Double.NaN);
    if (curved.length == 0) {
      return errors;
    }
    SymmetricEigen spectrum =
        SymmetricEigen.signed(
            Arrays.stream(curved)
                .mapToObj(
                    i ->
                        Arrays.stream(curved).mapToDouble(j -> stencil.curvature()[i][j]).toArray())
                .toArray(double[][]::new));
    if (spectrum.values()[curved.length - 1] < 100 * FLAT * drop()) {
      return errors;
    }
    double[] variances = new double[point.length];
    for (int k = 0; k < curved.length; k++) {
      double[] axis = new double[point.length];
      for (int i = 0; i < curved.length; i++) {
        axis[curved[i]] = spectrum.vectors()[k][i] * steps[curved[i]];
      }
      double[] change = change(axis);
      Vectors.addScaled(variances, 1 / spectrum.values()[k], Vectors.times(change, change));
    }
    Arrays.stream(curved).forEach(i -> errors[i] = Math.sqrt(variances[i]));
    return errors;
  }

  /** The derivative of the keys' numbers along a direction in their coordinates. */
  private double[] change(double[] axis) {
    double h = 1e-3;
    return Vectors.affine(
        Vectors.plus(
            unknowns.at(Vectors.plus(point, h, axis)).numbers(),
            -1,
            unknowns.at(Vectors.plus(point, -h, axis)).numbers()),
        1 / (2 * h),
        0);
  }
}
