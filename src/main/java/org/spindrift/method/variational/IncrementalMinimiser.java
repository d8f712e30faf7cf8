package org.spindrift.method.variational;

import java.io.Serializable;
import java.util.Optional;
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
  /**
   * How far the inner minimisation shrinks the gradient, if its cost is and is not the true one.
   */
  private static final double LINEAR_ACCURACY = 1e-12;

  private static final double ACCURACY = 1e-3;
  private static final int MOST_INNER_ITERATIONS = 5000;
  private static final int MOST_HALVINGS = 30;

  /** The share of the cost that its rounding error may be. */
  private static final double ROUNDING = 1e-12;

  /** The cost for each observed value beyond which a background has lost the truth. */
  private static final double LOST = 5;

  record Outcome(WindowTrajectory best, Diagnostics.Minimisation minimisation) {}

  private record Increment(double[] direction, boolean isSolved) {}

  Outcome minimise(AssimilationWindow window) {
    WindowTrajectory best = new WindowTrajectory(window, WindowTrajectory.Guess.BACKGROUND);
    if (!window.isLinear() && !(best.cost() < LOST * window.values())) {
      // A chaotic background that has left the truth lies in the basin of a false minimum.
      best = new WindowTrajectory(window, WindowTrajectory.Guess.NUDGED);
    }
    if (!Double.isFinite(best.cost())) {
      throw new DivergenceException("the background trajectory is not finite");
    }
    double accuracy = window.isLinear() ? LINEAR_ACCURACY : ACCURACY;
    for (int iteration = 1; iteration <= iterations; iteration++) {
      double[] descent = Vectors.affine(best.gradient(), -1, 0);
      Increment increment = increment(best, descent, accuracy);
      double squaredLength = Vectors.dot(descent, increment.direction);
      Optional<WindowTrajectory> next = lower(best, increment.direction);
      best = next.orElse(best);
      boolean hasConverged = increment.isSolved && squaredLength <= tolerance * tolerance;
      if (hasConverged || next.isEmpty()) {
        return new Outcome(best, new Diagnostics.Minimisation(iteration, hasConverged));
      }
    }
    return new Outcome(best, new Diagnostics.Minimisation(iterations, false));
  }

  private static Optional<WindowTrajectory> lower(WindowTrajectory from, double[] direction) {
    double ceiling = from.cost() * (1 + ROUNDING);
    for (int halvings = 0; halvings <= MOST_HALVINGS; halvings++) {
      WindowTrajectory trial = from.moved(Math.scalb(1.0, -halvings), direction);
      if (trial.cost() <= ceiling) {
        return Optional.of(trial);
      }
    }
    return Optional.empty();
  }

  /** Solves JᵀJ δ = −gradient. */
  private static Increment increment(WindowTrajectory at, double[] descent, double accuracy) {
    ArrayRealVector step = new ArrayRealVector(descent.length);
    if (Vectors.dot(descent, descent) == 0 || !Vectors.isFinite(descent)) {
      return new Increment(descent, Vectors.isFinite(descent));
    }
    try {
      new ConjugateGradient(
              (int) Math.min(MOST_INNER_ITERATIONS, 100 + 10L * descent.length), accuracy, false)
          .solveInPlace(
              new Hessian(at, descent.length), null, new ArrayRealVector(descent, false), step);
      return new Increment(step.getDataRef(), true);
    } catch (MathIllegalStateException outOfIterations) {
      return new Increment(step.getDataRef(), false);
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
