package org.spindrift.method.variational;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.linalg.LinearMap;
import org.spindrift.model.Dynamics;
import org.spindrift.model.Transition;
import org.spindrift.observation.GaussianObservationModel;

/**
 * A window's trajectory for some controls, with its residuals r. The Jacobian J of r is never
 * formed: the tangent model multiplies by it, and the adjoint by its transpose.
 */
final class WindowTrajectory {
  /**
   * One node's outcome.
   *
   * @param path the state before each step of its leg
   * @param view the sensor's Jacobian, if it is observed
   */
  private record Point(double[][] path, double[] state, double[] jump, @Nullable LinearMap view) {}

  /** For each node, those of its noise and of its observation; empty where it has none. */
  record Residuals(double[][] noises, double[][] misfits) {
    Residuals(int nodes) {
      this(Rows.zeros(nodes, 0), Rows.zeros(nodes, 0));
    }
  }

  private final AssimilationWindow window;
  private final double[] controls;
  private final Point[] points;
  private final Residuals residuals;
  private final Steppers steppers;

  /** How the controls are set. */
  enum Guess {
    GIVEN,
    BACKGROUND,
    /** The model's own run, put onto each linear observation where the noise allows a jump. */
    NUDGED
  }

  WindowTrajectory(AssimilationWindow window, Guess guess) {
    this(window, new double[window.controls()], new Steppers(), guess);
  }

  private WindowTrajectory(
      AssimilationWindow window, double[] controls, Steppers steppers, Guess guess) {
    this.window = window;
    this.controls = controls;
    this.steppers = steppers;
    points = new Point[window.nodes().size()];
    residuals = new Residuals(points.length);
    double[] before = new double[window.dimension()];
    for (int t = 0; t < points.length; t++) {
      AssimilationWindow.Node node = window.nodes().get(t);
      double[] moved = before.clone();
      double[][] path = walk(node, moved);
      double[] prediction = Vectors.plus(moved, 1, node.background());
      if (guess != Guess.GIVEN && node.isFree()) {
        double[] white =
            node.noise().whitened(guess == Guess.NUDGED ? nudged(node, prediction) : prediction);
        System.arraycopy(white, 0, controls, node.control(), white.length);
      }
      double[] state = steer(node, prediction, controls, residuals.noises, t);
      LinearMap view = null;
      if (node.isObserved()) {
        GaussianObservationModel observationModel = node.observationModel();
        double[] values = requireNonNull(node.observation()).values();
        residuals.misfits[t] =
            observationModel
                .noise()
                .whitened(Vectors.plus(observationModel.predict(state), -1, values));
        view = observationModel.jacobian(state);
      }
      points[t] = new Point(path, state, Vectors.plus(state, -1, moved), view);
      before = state;
    }
  }

  /** Projects a state onto each observed value in turn. */
  private static double[] nudged(AssimilationWindow.Node node, double[] prediction) {
    double[] state = prediction.clone();
    if (!node.isObserved() || !node.observationModel().isLinear()) {
      return state;
    }
    LinearMap view = node.observationModel().matrix();
    for (int row = 0; row < view.rows(); row++) {
      double miss = requireNonNull(node.observation()).values()[row];
      double squares = 0;
      for (int k = view.start(row); k < view.start(row + 1); k++) {
        miss -= view.value(k) * state[view.column(k)];
        squares += view.value(k) * view.value(k);
      }
      for (int k = view.start(row); k < view.start(row + 1) && squares > 0; k++) {
        state[view.column(k)] += view.value(k) * miss / squares;
      }
    }
    return state;
  }

  private double[][] walk(AssimilationWindow.Node node, double[] state) {
    Transition way = node.transition();
    double[][] path = new double[way.stepsPerSubinterval()][];
    double[][] rows = {state};
    for (int step = 0; step < path.length; step++) {
      path[step] = state.clone();
      steppers.state(way.dynamics()).step(rows, way.time(node.leg(), step));
    }
    return path;
  }

  /** A node's state, and its noise's residual. Both are linear, so this serves changes too. */
  private double[] steer(
      AssimilationWindow.Node node, double[] prediction, double[] all, double[][] noises, int t) {
    if (node.control() < 0) {
      return prediction;
    }
    double[] own = window.part(all, node);
    double[] coloured = node.noise().root().apply(own);
    noises[t] = node.isFree() ? Vectors.plus(own, -1, node.noise().whitened(prediction)) : own;
    return node.isFree() ? coloured : Vectors.plus(prediction, 1, coloured);
  }

  WindowTrajectory moved(double length, double[] direction) {
    return new WindowTrajectory(
        window, Vectors.plus(controls, length, direction), steppers, Guess.GIVEN);
  }

  double[] state(int node) {
    return points[node].state;
  }

  /** What the trajectory adds to the model's map on the way to a node. */
  double[] jump(int node) {
    return points[node].jump;
  }

  double cost() {
    double sum = 0;
    for (int t = 0; t < points.length; t++) {
      sum += Vectors.dot(residuals.noises[t], residuals.noises[t]);
      sum += Vectors.dot(residuals.misfits[t], residuals.misfits[t]);
    }
    return sum / 2;
  }

  double[] gradient() {
    return adjoint(residuals);
  }

  /** J times a change of the controls. */
  Residuals tangent(double[] direction) {
    int n = window.dimension();
    Residuals changes = new Residuals(points.length);
    double[][] rows = Rows.stack(Rows.zeros(n, 1), new double[n]);
    double[] change = new double[n];
    for (int t = 0; t < points.length; t++) {
      AssimilationWindow.Node node = window.nodes().get(t);
      Transition way = node.transition();
      for (int i = 0; i < n; i++) {
        rows[i][0] = change[i];
      }
      for (int step = 0; step < way.stepsPerSubinterval(); step++) {
        System.arraycopy(points[t].path[step], 0, rows[n], 0, n);
        steppers.tangent(way.dynamics()).step(rows, way.time(node.leg(), step));
      }
      change = steer(node, Arrays.copyOf(Rows.column(rows, 0), n), direction, changes.noises, t);
      LinearMap view = points[t].view;
      if (view != null) {
        changes.misfits[t] = node.observationModel().noise().whitened(view.apply(change));
      }
    }
    return changes;
  }

  /** Jᵀ times some residuals. */
  double[] adjoint(Residuals of) {
    double[] result = new double[controls.length];
    double[] gradient = new double[window.dimension()];
    for (int t = points.length - 1; t >= 0; t--) {
      AssimilationWindow.Node node = window.nodes().get(t);
      LinearMap view = points[t].view;
      if (view != null) {
        Vectors.addScaled(
            gradient,
            1,
            view.applyTransposed(
                node.observationModel().noise().whitenedTransposed(of.misfits[t])));
      }
      if (node.control() >= 0) {
        double[] own = Vectors.plus(of.noises[t], 1, node.noise().root().applyTransposed(gradient));
        System.arraycopy(own, 0, result, node.control(), own.length);
        if (node.isFree()) {
          gradient = Vectors.affine(node.noise().whitenedTransposed(of.noises[t]), -1, 0);
        }
      }
      Transition way = node.transition();
      for (int step = way.stepsPerSubinterval() - 1; step >= 0; step--) {
        steppers
            .adjoint(way.dynamics())
            .pullBack(points[t].path[step], way.time(node.leg(), step), gradient);
      }
    }
    return result;
  }

  /** Keeps the steppers of the last dynamics, and so their scratch space. */
  private static final class Steppers {
    private record Kit(
        Dynamics of,
        Dynamics.Stepper state,
        Dynamics.Stepper tangent,
        Dynamics.AdjointStepper adjoint) {}

    private @Nullable Kit kit;

    // Comparing records would walk through their matrices in every step.
    @SuppressWarnings("ReferenceEquality")
    private Kit kit(Dynamics dynamics) {
      if (kit == null || kit.of != dynamics) {
        kit =
            new Kit(
                dynamics,
                dynamics.stepper(Dynamics.Layout.STATE),
                dynamics.stepper(Dynamics.Layout.TANGENT),
                dynamics.adjoint());
      }
      return kit;
    }

    Dynamics.Stepper state(Dynamics dynamics) {
      return kit(dynamics).state;
    }

    Dynamics.Stepper tangent(Dynamics dynamics) {
      return kit(dynamics).tangent;
    }

    Dynamics.AdjointStepper adjoint(Dynamics dynamics) {
      return kit(dynamics).adjoint;
    }
  }
}
