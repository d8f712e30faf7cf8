package org.spindrift.method.variational;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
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
 * <p>The trajectory has a node at its start and after each leg. A node's prediction p is the
 * model's map of the node before, or for the first nothing, plus its background. A node with noise
 * LLᵀ has n controls u. Where the noise is positive definite they are the state itself, x = Lu,
 * which keeps long windows of unstable models well conditioned. At the first node, and where the
 * noise is singular, they are the noise: x = p + Lu.
 */
final class AssimilationWindow {
  /** {@code control} is the place of its controls, or negative if it has none. */
  record Node(
      Transition transition,
      int leg,
      double[] background,
      @Nullable Observations observation,
      int control,
      boolean isFree) {
    Covariance noise() {
      return transition.noise();
    }

    boolean isObserved() {
      return observation != null && !observation.isEmpty();
    }

    GaussianObservationModel observationModel() {
      return requireNonNull(observation).gaussian();
    }
  }

  private final List<Node> nodes = new ArrayList<>();
  private final List<Integer> ends = new ArrayList<>();
  private final int dimension;
  private int controls;

  /**
   * @param jumps the background of the first legs' noise, where an earlier window has found it
   * @param seen how many of the cycles' observations the background already holds
   */
  AssimilationWindow(Normal background, List<double[]> jumps, List<Cycle.Input> cycles, int seen) {
    dimension = background.mean().length;
    add(Transition.identity(background.variance()), 0, background.mean(), null);
    ends.add(0);
    double[] none = new double[dimension];
    for (int k = 0; k < cycles.size(); k++) {
      Transition transition = cycles.get(k).transition();
      for (int leg = 0; leg < transition.subintervals(); leg++) {
        boolean isSeen = k >= seen && leg == transition.subintervals() - 1;
        add(
            transition,
            leg,
            nodes.size() <= jumps.size() ? jumps.get(nodes.size() - 1) : none,
            isSeen ? cycles.get(k).observations() : null);
      }
      ends.add(nodes.size() - 1);
    }
  }

  private void add(Transition way, int leg, double[] background, @Nullable Observations seen) {
    boolean isFixed = way.noise().isZero();
    nodes.add(
        new Node(
            way,
            leg,
            background,
            seen,
            isFixed ? -1 : controls,
            !nodes.isEmpty() && !way.noise().isSingular()));
    controls += isFixed ? 0 : dimension;
  }

  List<Node> nodes() {
    return nodes;
  }

  int dimension() {
    return dimension;
  }

  int controls() {
    return controls;
  }

  /** The node at the end of this many cycles. */
  int end(int cycles) {
    return ends.get(cycles);
  }

  double[] part(double[] all, Node node) {
    return Arrays.copyOfRange(all, node.control, node.control + dimension);
  }

  boolean isLinear() {
    return nodes.stream()
        .allMatch(
            node ->
                node.transition.dynamics().isLinear()
                    && (!node.isObserved() || node.observationModel().isLinear()));
  }

  /** How many values are observed. */
  int values() {
    return nodes.stream()
        .filter(Node::isObserved)
        .mapToInt(node -> node.observationModel().size())
        .sum();
  }
}
