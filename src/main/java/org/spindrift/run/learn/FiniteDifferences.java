package org.spindrift.run.learn;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.linalg.SymmetricEigen;

/**
 * A log-likelihood's slope and curvature by central differences, in units of each coordinate's
 * step. All the points of a round are asked for at once, so that they can be worked on in parallel.
 *
 * @param curvature minus the Hessian
 */
record FiniteDifferences(double[] steps, double[] slope, double[][] curvature) {
  private static final int MOST_ROUNDS = 8;

  /**
   * Scales each step until the curvature alone lowers the value by about {@code drop} over it. That
   * makes steps a fixed share of a standard error, whatever the coordinates' units.
   */
  static FiniteDifferences about(
      NewtonMaximiser.Objective objective,
      double[] centre,
      double value,
      double[] guesses,
      double[] longest,
      double drop) {
    int size = centre.length;
    FiniteDifferences stencil =
        new FiniteDifferences(guesses.clone(), new double[size], Rows.zeros(size, size));
    List<Integer> open = IntStream.range(0, size).boxed().toList();
    for (int round = 1; round <= MOST_ROUNDS && !open.isEmpty(); round++) {
      double[] sides =
          objective.at(
              open.stream()
                  .flatMap(i -> Stream.of(1, -1).map(sign -> stencil.point(centre, sign, i)))
                  .toList());
      List<Integer> again = new ArrayList<>();
      for (int k = 0; k < open.size(); k++) {
        int i = open.get(k);
        double bend = 2 * value - sides[2 * k] - sides[2 * k + 1];
        boolean isFinite = Double.isFinite(bend);
        stencil.slope[i] = isFinite ? (sides[2 * k] - sides[2 * k + 1]) / 2 : 0;
        stencil.curvature[i][i] = isFinite ? bend : 0;
        double factor = isFinite ? Math.sqrt(2 * drop / Math.abs(bend)) : 0.25;
        factor = Math.min(longest[i] / stencil.steps[i], Math.max(0.02, Math.min(50, factor)));
        if ((factor < 0.5 || factor > 2) && round < MOST_ROUNDS) {
          stencil.steps[i] *= factor;
          again.add(i);
        }
      }
      open = again;
    }
    stencil.cross(objective, centre, value);
    return stencil;
  }

  private double[] point(double[] centre, int sign, int... coordinates) {
    double[] point = centre.clone();
    for (int i : coordinates) {
      point[i] += sign * steps[i];
    }
    return point;
  }

  private void cross(NewtonMaximiser.Objective objective, double[] centre, double value) {
    List<double[]> points = new ArrayList<>();
    for (int i = 0; i < centre.length; i++) {
      for (int j = 0; j < i; j++) {
        points.addAll(List.of(point(centre, 1, i, j), point(centre, -1, i, j)));
      }
    }
    double[] corners = objective.at(points);
    for (int i = 0, k = 0; i < centre.length; i++) {
      for (int j = 0; j < i; j++, k += 2) {
        double bend = 2 * value - corners[k] - corners[k + 1];
        curvature[i][j] =
            Double.isFinite(bend) ? (bend - curvature[i][i] - curvature[j][j]) / 2 : 0;
        curvature[j][i] = curvature[i][j];
      }
    }
  }

  /**
   * Newton's step, with each direction's curvature taken as downward and at least {@code least}.
   */
  double[] newton(double least) {
    SymmetricEigen spectrum = SymmetricEigen.signed(curvature);
    double[] move = new double[steps.length];
    for (int k = 0; k < move.length; k++) {
      double[] direction = spectrum.vectors()[k];
      Vectors.addScaled(
          move,
          Vectors.dot(direction, slope) / Math.max(least, Math.abs(spectrum.values()[k])),
          direction);
    }
    return Vectors.times(move, steps);
  }
}
