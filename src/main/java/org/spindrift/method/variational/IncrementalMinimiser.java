package org.spindrift.method.variational;

import java.io.Serializable;
import org.hipparchus.exception.MathIllegalStateException;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.ConjugateGradient;
import org.hipparchus.linear.RealLinearOperator;
import org.hipparchus.linear.RealVector;
import org.spindrift.math.DivergenceException;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.method.Diagnostics;

/**
 * Incremental 4D-Var (Courtier, Thépaut and Hollingsworth 1994): the model is linearised about the
 * trajectory, Hipparchus's conjugate gradients minimise that quadratic cost, and so on. A line
 * search on values of the cost could place the minimum to only half the digits.
 *
 * @param iterations the most linearisations
 * @param tolerance it has converged once a step is shorter than this, in posterior deviations
 */
public record IncrementalMinimiser(int iterations, double tolerance) implements Serializable {
  /** How far the inner minimisation shrinks the gradient, unless its cost is the true one. */
  private static final double ACCURACY = 1e-3;

  private static final double LINEAR_ACCURACY = 1e-12;
  private static final int MOST_INNER_ITERATIONS = 5000;
  private static final int MOST_HALVINGS = 30;

  /** The share of the cost that its rounding error may be. */
  private static final double ROUNDING = 1e-12;

  /** The cost for each observed value beyond which a background has lost the truth. */
  private static final double LOST = 5;

  record Outcome(WindowTrajectory best, Diagnostics.Minimisation minimisation) {}

  Outcome minimise(AssimilationWindow window) {
    WindowTrajectory best = new WindowTrajectory(window, WindowTrajectory.Guess.BACKGROUND);
    boolean isLinear = window.nodes().stream().allMatch(AssimilationWindow.Node::isLinear);
    int values = window.nodes().stream().mapToInt(node -> node.values().length).sum();
    if (!isLinear && !(best.cost() < LOST * values)) {
      // A chaotic background that has left the truth lies in the basin of a false minimum.
      best = new WindowTrajectory(window, WindowTrajectory.Guess.NUDGED);
    }
    if (!Double.isFinite(best.cost())) {
      throw new DivergenceException("the background trajectory is not finite");
    }
    int iteration = 0;
    boolean hasConverged = false;
    for (boolean hasMoved = true;
        iteration < iterations && hasMoved && !hasConverged;
        iteration++) {
      double[] descent = Vectors.affine(best.gradient(), -1, 0);
      double[] step = new double[descent.length];
      boolean isFinite = Vectors.isFinite(descent);
      // Against an active bound the gradient stays large, so a share of it is no small error.
      boolean isActive = best.hasActiveBounds();
      boolean isSolved =
          isFinite && solve(best, descent, isLinear || isActive ? LINEAR_ACCURACY : ACCURACY, step);
      double remaining = isActive ? best.remainingDescent(step) : Vectors.dot(descent, step);
      hasConverged = isSolved && remaining <= tolerance * tolerance;
      hasMoved = false;
      for (int halvings = 0; isFinite && !hasMoved && halvings <= MOST_HALVINGS; halvings++) {
        WindowTrajectory trial = best.moved(Math.scalb(1.0, -halvings), step);
        hasMoved = trial.cost() <= best.cost() * (1 + ROUNDING);
        best = hasMoved ? trial : best;
      }
    }
    return new Outcome(best, new Diagnostics.Minimisation(iteration, hasConverged));
  }

  /** Solves JᵀJ step = descent in place, and tells whether it reached the accuracy. */
  private static boolean solve(
      WindowTrajectory at, double[] descent, double accuracy, double[] step) {
    int most = (int) Math.min(MOST_INNER_ITERATIONS, 100 + 10L * step.length);
    try {
      if (Vectors.dot(descent, descent) > 0) {
        RealVector right = new ArrayRealVector(descent, false);
        new ConjugateGradient(most, accuracy, false)
            .solveInPlace(
                new Hessian(at, step.length), null, right, new ArrayRealVector(step, false));
      }
      return true;
    } catch (MathIllegalStateException outOfIterations) {
      return false;
    }
  }

  private record Hessian(WindowTrajectory at, int size) implements RealLinearOperator {
    @Override
    public int getRowDimension() {
      return size;
    }

    @Override
    public int getColumnDimension() {
      return size;
    }

    @Override
    public RealVector operate(RealVector direction) {
      return new ArrayRealVector(at.adjoint(at.tangent(direction.toArray())), false);
    }
  }
}
