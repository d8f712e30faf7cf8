package org.spindrift.method.variational;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.statistics.Normal;
import org.spindrift.method.Cycle;
import org.spindrift.model.Transition;
import org.spindrift.observation.GaussianObservationModel;
import org.spindrift.observation.Observations;

/**
 * The cost of 4D-Var over one window, as half the squared length of a vector of whitened residuals.
 *
 * <p>The trajectory has a node at its start and after each subinterval. A node's prediction p is
 * the model's map of the node before, or for the first nothing, plus its background. A node with
 * noise LLᵀ has n controls u. Where the noise is positive definite they are the state itself, x =
 * Lu, which keeps long windows of unstable models well conditioned. At the first node, and where
 * the noise is singular, they are the noise: x = p + Lu.
 *
 * <p>With bounds, the map is the clipped one, and the cost is minimised over the states within
 * them.
 */
record AssimilationWindow(List<Node> nodes, List<Integer> cycleEnds, int controls) {
  /**
   * @param control the place of its controls, or negative if it has none
   * @param isFree whether its controls are the state
   * @param sensor null if nothing is observed
   */
  record Node(
      Transition transition,
      int subinterval,
      double[] background,
      int control,
      boolean isFree,
      @Nullable GaussianObservationModel sensor,
      double[] values) {
    Covariance noise() {
      return transition.noise();
    }

    double time(int step) {
      return transition.time(subinterval, step);
    }

    boolean isLinear() {
      return transition.dynamics().isLinear()
          && transition.bounds().isEmpty()
          && (sensor == null || sensor.isLinear());
    }
  }

  /**
   * @param modelErrors the background of the first nodes' noise, if an earlier window has found it
   * @param seen how many of the cycles' observations the background already holds
   */
  static AssimilationWindow of(
      Normal background, List<double[]> modelErrors, List<Cycle.Input> cycles, int seen) {
    int n = background.mean().length;
    double[] zero = new double[n];
    double[] none = {};
    int controls = background.variance().isZero() ? 0 : n;
    List<Node> nodes = new ArrayList<>();
    Transition start =
        Transition.identity(background.variance()).withBounds(cycles.get(0).transition().bounds());
    nodes.add(new Node(start, 0, background.mean(), controls == 0 ? -1 : 0, false, null, none));
    List<Integer> ends = new ArrayList<>(List.of(0));
    for (int k = 0; k < cycles.size(); k++) {
      Transition transition = cycles.get(k).transition();
      Observations batch = cycles.get(k).observations();
      for (int s = 0; s < transition.subintervals(); s++) {
        double[] error =
            nodes.size() <= modelErrors.size() ? modelErrors.get(nodes.size() - 1) : zero;
        int control = transition.noise().isZero() ? -1 : controls;
        boolean isFree = !transition.noise().isSingular();
        boolean isObserved = k >= seen && s == transition.subintervals() - 1 && !batch.isEmpty();
        GaussianObservationModel sensor = isObserved ? batch.gaussian() : null;
        double[] values = isObserved ? batch.values() : none;
        nodes.add(new Node(transition, s, error, control, isFree, sensor, values));
        controls += control < 0 ? 0 : n;
      }
      ends.add(nodes.size() - 1);
    }
    return new AssimilationWindow(nodes, ends, controls);
  }
}
