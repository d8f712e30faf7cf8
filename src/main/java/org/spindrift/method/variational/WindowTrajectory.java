package org.spindrift.method.variational;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.linalg.LinearMap;
import org.spindrift.method.variational.AssimilationWindow.Node;
import org.spindrift.model.Bounds;
import org.spindrift.model.Dynamics;
import org.spindrift.model.Dynamics.Layout;

/**
 * A window's trajectory for some controls, with its residuals r. The Jacobian J of r is never
 * formed: the tangent model multiplies by it, and the adjoint by its transpose.
 *
 * <p>Controls are projected into the bounds. A controlled component that lies on a bound is active:
 * J gains a stiff row that resists its change, with a residual of 0. So a Gauss-Newton step solves
 * for the other components, and takes this one just off its bound if its multiplier points inward.
 */
final class WindowTrajectory {
  /** The row of an active bound, in units of one over the deviation of its component's noise. */
  private static final double STIFFNESS = 1e4;

  /**
   * One node's outcome.
   *
   * @param path the state before each step that leads to it
   * @param active for each component, its entry in the row of its active bound, signed to point
   *     inward, or 0; empty if no bound is active
   */
  private record Point(
      double[][] path,
      double[] state,
      double[] modelError,
      @Nullable LinearMap jacobian,
      double[] active) {}

  /** A dynamics' steppers, which own scratch space. */
  private record Steppers(
      Dynamics of,
      Dynamics.Stepper state,
      Dynamics.Stepper tangent,
      Dynamics.AdjointStepper adjoint) {}

  /**
   * For each node, those of its noise, its observation and its active bounds; empty where it has
   * none.
   */
  record Residuals(double[][] noises, double[][] misfits, double[][] bounds) {
    Residuals(int nodes) {
      this(Rows.zeros(nodes, 0), Rows.zeros(nodes, 0), Rows.zeros(nodes, 0));
    }

    /** Without the bounds, which are no part of the cost. */
    double squaredLength() {
      double sum = 0;
      for (int t = 0; t < noises.length; t++) {
        sum += Vectors.dot(noises[t], noises[t]);
        sum += Vectors.dot(misfits[t], misfits[t]);
      }
      return sum;
    }
  }

  private final List<Node> nodes;
  private final double[] controls;
  private final Point[] points;
  private final Residuals residuals;
  private @Nullable Steppers steppers;

  /** How the controls are set. */
  enum Guess {
    GIVEN,
    BACKGROUND,
    /** The model's own run, put onto each linear observation where the noise allows that. */
    NUDGED
  }

  WindowTrajectory(AssimilationWindow window, Guess guess) {
    this(window.nodes(), new double[window.controls()], guess);
  }

  private WindowTrajectory(List<Node> nodes, double[] controls, Guess guess) {
    this.nodes = nodes;
    this.controls = controls;
    points = new Point[nodes.size()];
    residuals = new Residuals(points.length);
    double[] state = new double[nodes.get(0).background().length];
    for (int t = 0; t < points.length; t++) {
      Node node = nodes.get(t);
      double[][] moved = {state.clone()};
      double[][] path = new double[node.transition().stepsPerSubinterval()][];
      for (int step = 0; step < path.length; step++) {
        path[step] = moved[0].clone();
        steppers(node).state.step(moved, node.time(step));
        node.transition().bounds().clip(moved[0]);
      }
      double[] prediction = Vectors.plus(moved[0], 1, node.background());
      if (guess != Guess.GIVEN && node.isFree()) {
        double[] target = guess == Guess.NUDGED ? nudged(node, prediction) : prediction;
        System.arraycopy(node.noise().whitened(target), 0, controls, node.control(), state.length);
      }
      state = project(t, prediction, applyControls(t, prediction, controls, residuals));
      LinearMap jacobian = null;
      if (node.sensor() != null) {
        double[] misfit = Vectors.plus(node.sensor().predict(state), -1, node.values());
        residuals.misfits[t] = node.sensor().noise().whitened(misfit);
        jacobian = node.sensor().jacobian(state);
      }
      points[t] =
          new Point(path, state, Vectors.plus(state, -1, moved[0]), jacobian, active(node, state));
    }
  }

  /** Clips node t's state, and changes its controls and its noise's residual to match. */
  private double[] project(int t, double[] prediction, double[] state) {
    Node node = nodes.get(t);
    double[] clipped = node.transition().bounds().clipped(state);
    if (node.control() >= 0 && !Arrays.equals(clipped, state)) {
      double[] own =
          node.noise().whitened(node.isFree() ? clipped : Vectors.plus(clipped, -1, prediction));
      for (int i = 0; i < own.length; i++) {
        controls[node.control() + i] = node.noise().root().pivot(i) == 0 ? 0 : own[i];
      }
      applyControls(t, prediction, controls, residuals);
    }
    return clipped;
  }

  private static double[] active(Node node, double[] state) {
    Bounds bounds = node.transition().bounds();
    if (node.control() < 0 || bounds.isEmpty()) {
      return new double[0];
    }
    double[] variances = node.noise().variances();
    double[] entries = new double[state.length];
    Arrays.setAll(
        entries,
        i ->
            variances[i] == 0
                ? 0
                : bounds.inwardSign(i, state[i]) * STIFFNESS / Math.sqrt(variances[i]));
    return Arrays.stream(entries).anyMatch(entry -> entry != 0) ? entries : new double[0];
  }

  boolean hasActiveBounds() {
    return Arrays.stream(points).anyMatch(point -> point.active.length > 0);
  }

  /**
   * A step's squared length in posterior deviations, and the squared multipliers of the bounds that
   * it leaves.
   */
  double remainingDescent(double[] step) {
    Residuals changes = tangent(step);
    double sum = changes.squaredLength();
    for (double[] resisted : changes.bounds) {
      sum += Arrays.stream(resisted).map(r -> Math.max(0, STIFFNESS * r)).map(r -> r * r).sum();
    }
    return sum;
  }

  // Comparing records would walk through their matrices in every step.
  @SuppressWarnings("ReferenceEquality")
  private Steppers steppers(Node node) {
    Dynamics of = node.transition().dynamics();
    if (steppers == null || steppers.of != of) {
      steppers =
          new Steppers(of, of.stepper(Layout.STATE), of.stepper(Layout.TANGENT), of.adjoint());
    }
    return steppers;
  }

  /** Projects a state onto each observed value in turn. */
  private static double[] nudged(Node node, double[] prediction) {
    if (node.sensor() == null || !node.sensor().isLinear()) {
      return prediction;
    }
    double[] state = prediction.clone();
    LinearMap matrix = node.sensor().matrix();
    for (int row = 0; row < matrix.rows(); row++) {
      double misfit = node.values()[row];
      double squares = 0;
      for (int k = matrix.start(row); k < matrix.start(row + 1); k++) {
        misfit -= matrix.value(k) * state[matrix.column(k)];
        squares += matrix.value(k) * matrix.value(k);
      }
      for (int k = matrix.start(row); k < matrix.start(row + 1) && squares > 0; k++) {
        state[matrix.column(k)] += matrix.value(k) * misfit / squares;
      }
    }
    return state;
  }

  /** Returns node t's state and sets its noise's residual. Being linear, it serves changes too. */
  private double[] applyControls(int t, double[] prediction, double[] all, Residuals into) {
    Node node = nodes.get(t);
    if (node.control() < 0) {
      return prediction;
    }
    double[] own = Arrays.copyOfRange(all, node.control(), node.control() + prediction.length);
    double[] coloured = node.noise().root().apply(own);
    into.noises[t] = node.isFree() ? Vectors.plus(own, -1, node.noise().whitened(prediction)) : own;
    return node.isFree() ? coloured : Vectors.plus(prediction, 1, coloured);
  }

  WindowTrajectory moved(double length, double[] direction) {
    return new WindowTrajectory(nodes, Vectors.plus(controls, length, direction), Guess.GIVEN);
  }

  double[] state(int node) {
    return points[node].state;
  }

  /** What the trajectory adds to the model's map on the way to each node after this one. */
  List<double[]> modelErrorsAfter(int node) {
    return Arrays.stream(points, node + 1, points.length).map(Point::modelError).toList();
  }

  double cost() {
    return residuals.squaredLength() / 2;
  }

  double[] gradient() {
    return adjoint(residuals);
  }

  /** J times a change of the controls. */
  Residuals tangent(double[] direction) {
    int n = state(0).length;
    Residuals changes = new Residuals(points.length);
    double[][] rows = Rows.stack(Rows.zeros(n, 1), new double[n]);
    for (int t = 0; t < points.length; t++) {
      Node node = nodes.get(t);
      Point point = points[t];
      for (int step = 0; step < point.path.length; step++) {
        System.arraycopy(point.path[step], 0, rows[n], 0, n);
        steppers(node).tangent.step(rows, node.time(step));
      }
      double[] change =
          applyControls(t, Arrays.copyOf(Rows.column(rows, 0), n), direction, changes);
      for (int i = 0; i < n; i++) {
        rows[i][0] = change[i];
      }
      if (point.active.length > 0) {
        changes.bounds[t] = new double[n];
        Arrays.setAll(changes.bounds[t], i -> point.active[i] * change[i]);
      }
      if (node.sensor() != null && point.jacobian != null) {
        changes.misfits[t] = node.sensor().noise().whitened(point.jacobian.apply(change));
      }
    }
    return changes;
  }

  /** Jᵀ times some residuals. */
  double[] adjoint(Residuals of) {
    double[] result = new double[controls.length];
    double[] gradient = new double[state(0).length];
    for (int t = points.length - 1; t >= 0; t--) {
      Node node = nodes.get(t);
      Point point = points[t];
      if (node.sensor() != null && point.jacobian != null) {
        double[] weighted = node.sensor().noise().whitenedTransposed(of.misfits[t]);
        Vectors.addScaled(gradient, 1, point.jacobian.applyTransposed(weighted));
      }
      for (int i = 0; i < of.bounds[t].length; i++) {
        gradient[i] += point.active[i] * of.bounds[t][i];
      }
      if (node.control() >= 0) {
        double[] own = Vectors.plus(of.noises[t], 1, node.noise().root().applyTransposed(gradient));
        System.arraycopy(own, 0, result, node.control(), own.length);
        if (node.isFree()) {
          gradient = Vectors.affine(node.noise().whitenedTransposed(of.noises[t]), -1, 0);
        }
      }
      for (int step = point.path.length - 1; step >= 0; step--) {
        steppers(node).adjoint.pullBack(point.path[step], node.time(step), gradient);
      }
    }
    return result;
  }
}
