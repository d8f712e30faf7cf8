package org.spindrift.run.learn;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.linalg.SymmetricEigen;

/**
 * A log-likelihood's gradient and curvature by central differences, in units of each coordinate's
 * step. All the points of a round are evaluated together, so that they can run in parallel.
 *
 * @param curvature minus the Hessian
 */
record FiniteDifferences(
    double[] centre, double value, double[] steps, double[] gradient, double[][] curvature) {
  private static final int MAX_ROUNDS = 8;

  FiniteDifferences(double[] centre, double value, double[] steps) {
    this(centre, value, steps, new double[steps.length], Rows.zeros(steps.length, steps.length));
  }

  /**
   * Scales each step in place, until the curvature alone lowers the value by about {@code drop}
   * over it. That makes steps a fixed share of a standard error, whatever the coordinates' units.
   */
  void evaluate(Function<List<double[]>, double[]> objective, double[] maxSteps, double drop) {
    List<int[]> axes = IntStream.range(0, steps.length).mapToObj(i -> new int[] {i}).toList();
    for (int round = 1; round <= MAX_ROUNDS && !axes.isEmpty(); round++) {
      double[] sides = objective.apply(bothWays(axes));
      List<int[]> again = new ArrayList<>();
      for (int k = 0; k < axes.size(); k++) {
        int i = axes.get(k)[0];
        double secondDifference = 2 * value - sides[2 * k] - sides[2 * k + 1];
        boolean isFinite = Double.isFinite(secondDifference);
        gradient[i] = isFinite ? (sides[2 * k] - sides[2 * k + 1]) / 2 : 0;
        curvature[i][i] = isFinite ? secondDifference : 0;
        double factor = isFinite ? Math.sqrt(2 * drop / Math.abs(secondDifference)) : 0.25;
        factor = Math.min(maxSteps[i] / steps[i], Math.max(0.02, Math.min(50, factor)));
        if ((factor < 0.5 || factor > 2) && round < MAX_ROUNDS) {
          steps[i] *= factor;
          again.add(axes.get(k));
        }
      }
      axes = again;
    }
    List<int[]> pairs = new ArrayList<>();
    for (int i = 0; i < steps.length; i++) {
      for (int j = 0; j < i; j++) {
        pairs.add(new int[] {i, j});
      }
    }
    double[] corners = objective.apply(bothWays(pairs));
    for (int k = 0; k < pairs.size(); k++) {
      int i = pairs.get(k)[0];
      int j = pairs.get(k)[1];
      double mixed =
          2 * value - corners[2 * k] - corners[2 * k + 1] - curvature[i][i] - curvature[j][j];
      curvature[i][j] = Double.isFinite(mixed) ? mixed / 2 : 0;
      curvature[j][i] = curvature[i][j];
    }
  }

  /** For each set of coordinates, a step forwards in all of them, and a step back. */
  private List<double[]> bothWays(List<int[]> sets) {
    List<double[]> points = new ArrayList<>();
    for (int[] coordinates : sets) {
      for (int sign : new int[] {1, -1}) {
        double[] point = centre.clone();
        Arrays.stream(coordinates).forEach(i -> point[i] += sign * steps[i]);
        points.add(point);
      }
    }
    return points;
  }

  /** Newton's step, with each eigenvalue replaced by its magnitude so that the step goes uphill. */
  double[] newtonStep(double minCurvature) {
    SymmetricEigen eigen = SymmetricEigen.signed(curvature);
    double[] move = new double[steps.length];
    for (int k = 0; k < move.length; k++) {
      double[] direction = eigen.vectors()[k];
      double size = Math.max(minCurvature, Math.abs(eigen.values()[k]));
      Vectors.addScaled(move, Vectors.dot(direction, gradient) / size, direction);
    }
    return Vectors.times(move, steps);
  }
}
