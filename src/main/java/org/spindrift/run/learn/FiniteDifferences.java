package org.spindrift.run.learn;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.linalg.SymmetricEigen;

/**
 * A log-likelihood's gradient and curvature by central differences, in units of each coordinate's
 * step. All the points of a round are evaluated together, so that they can run in parallel.
 *
 * @param curvature minus the Hessian
 */
record FiniteDifferences(double[] steps, double[] gradient, double[][] curvature) {
  private static final int MAX_ROUNDS = 8;

  /**
   * Scales each step until the curvature alone lowers the value by about {@code drop} over it. That
   * makes steps a fixed share of a standard error, whatever the coordinates' units.
   */
  static FiniteDifferences around(
      NewtonMaximiser.Objective objective,
      double[] centre,
      double value,
      double[] firstSteps,
      double[] maxSteps,
      double drop) {
    int size = centre.length;
    FiniteDifferences result =
        new FiniteDifferences(firstSteps.clone(), new double[size], Rows.zeros(size, size));
    List<Integer> unscaled = IntStream.range(0, size).boxed().toList();
    for (int round = 1; round <= MAX_ROUNDS && !unscaled.isEmpty(); round++) {
      double[] sides =
          objective.at(
              unscaled.stream()
                  .flatMap(i -> Stream.of(1, -1).map(sign -> result.point(centre, sign, i)))
                  .toList());
      List<Integer> again = new ArrayList<>();
      for (int k = 0; k < unscaled.size(); k++) {
        int i = unscaled.get(k);
        double secondDifference = 2 * value - sides[2 * k] - sides[2 * k + 1];
        boolean isFinite = Double.isFinite(secondDifference);
        result.gradient[i] = isFinite ? (sides[2 * k] - sides[2 * k + 1]) / 2 : 0;
        result.curvature[i][i] = isFinite ? secondDifference : 0;
        double factor = isFinite ? Math.sqrt(2 * drop / Math.abs(secondDifference)) : 0.25;
        factor = Math.min(maxSteps[i] / result.steps[i], Math.max(0.02, Math.min(50, factor)));
        if ((factor < 0.5 || factor > 2) && round < MAX_ROUNDS) {
          result.steps[i] *= factor;
          again.add(i);
        }
      }
      unscaled = again;
    }
    result.addMixedDerivatives(objective, centre, value);
    return result;
  }

  private double[] point(double[] centre, int sign, int... coordinates) {
    double[] point = centre.clone();
    for (int i : coordinates) {
      point[i] += sign * steps[i];
    }
    return point;
  }

  private void addMixedDerivatives(
      NewtonMaximiser.Objective objective, double[] centre, double value) {
    List<double[]> points = new ArrayList<>();
    for (int i = 0; i < centre.length; i++) {
      for (int j = 0; j < i; j++) {
        points.addAll(List.of(point(centre, 1, i, j), point(centre, -1, i, j)));
      }
    }
    double[] corners = objective.at(points);
    for (int i = 0, k = 0; i < centre.length; i++) {
      for (int j = 0; j < i; j++, k += 2) {
        double secondDifference = 2 * value - corners[k] - corners[k + 1];
        curvature[i][j] =
            Double.isFinite(secondDifference)
                ? (secondDifference - curvature[i][i] - curvature[j][j]) / 2
                : 0;
        curvature[j][i] = curvature[i][j];
      }
    }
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
