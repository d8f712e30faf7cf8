package org.spindrift.api.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;

/** Compares a model's tangent and adjoint with central differences. */
final class DerivativeCheck {
  /** Beyond this many components, only some unit vectors are tried, besides a random one. */
  private static final int MAX_UNIT_VECTORS = 64;

  private static final double[] STEPS = {1e-3, 1e-4, 1e-5};
  private static final double TOLERANCE = 1e-6;
  private static final int RANDOM = -1;

  /** A vector to multiply by: one component's unit vector, or a random vector. */
  private record Direction(int component, double[] vector) {}

  /** A directional derivative, and how far each of its components may be off. */
  private record Derivative(double[] value, double[] errorBound) {}

  private final UserModel model;
  private final double time;
  private final SplittableRandom random = new SplittableRandom(2);
  private final Map<String, String> faults = new TreeMap<>(Comparator.reverseOrder());

  DerivativeCheck(UserModel model, double time) {
    this.model = model;
    this.time = time;
  }

  /** The size of each component. One that is zero borrows that of the largest. */
  static double[] scales(double[] state) {
    double largest = Arrays.stream(state).map(Math::abs).max().orElse(0);
    double fallback = largest > 0 ? largest : 1;
    return Arrays.stream(state).map(x -> x == 0 ? fallback : Math.abs(x)).toArray();
  }

  /** The first fault of the tangent, and the first of the adjoint. */
  List<String> faults(List<double[]> states) {
    for (double[] state : states) {
      double[] scales = scales(state);
      List<Direction> gradients = directions(new double[state.length]);
      for (Direction change : directions(scales)) {
        double length = change.component == RANDOM ? 1 : scales[change.component];
        Derivative derivative = derivative(state, change.vector, length);
        if (model instanceof Tangent tangent) {
          checkTangent(tangent, state, change, derivative);
        }
        if (model instanceof Adjoint adjoint) {
          gradients.forEach(gradient -> checkAdjoint(adjoint, state, change, derivative, gradient));
        }
      }
    }
    return List.copyOf(faults.values());
  }

  /** The random vector's components have these sizes, or 1 where they are zero. */
  private List<Direction> directions(double[] sizes) {
    int n = sizes.length;
    int units = Math.min(n, MAX_UNIT_VECTORS);
    List<Direction> directions = new ArrayList<>();
    for (int k = 0; k < units; k++) {
      // Both ends are among them, since that is where indices go wrong.
      int component = (int) (k * (n - 1L) / Math.max(1, units - 1));
      double[] unit = new double[n];
      unit[component] = 1;
      directions.add(new Direction(component, unit));
    }
    double[] mixed = new double[n];
    Arrays.setAll(mixed, i -> (sizes[i] == 0 ? 1 : sizes[i]) * random.nextDouble(-1, 1));
    directions.add(new Direction(RANDOM, mixed));
    return directions;
  }

  /** For each component, the step whose answer changes least when the step is doubled. */
  private Derivative derivative(double[] state, double[] direction, double length) {
    double[] centre = ModelFunction.of(model).at(state, time);
    Derivative best = new Derivative(new double[state.length], new double[state.length]);
    Arrays.fill(best.errorBound, Double.POSITIVE_INFINITY);
    for (double step : STEPS) {
      double h = step * length;
      double[] fine = difference(state, direction, h);
      double[] coarse = difference(state, direction, 2 * h);
      for (int i = 0; i < state.length; i++) {
        double errorBound =
            4 * Math.abs(fine[i] - coarse[i])
                + 100 * Math.ulp(centre[i]) / h
                + TOLERANCE * Math.abs(fine[i]);
        if (errorBound < best.errorBound[i]) {
          best.value[i] = fine[i];
          best.errorBound[i] = errorBound;
        }
      }
    }
    return best;
  }

  private double[] difference(double[] state, double[] direction, double h) {
    double[] moved = new double[state.length];
    Arrays.setAll(moved, i -> state[i] + h * direction[i]);
    double[] ahead = ModelFunction.of(model).at(moved, time);
    Arrays.setAll(moved, i -> state[i] - h * direction[i]);
    double[] behind = ModelFunction.of(model).at(moved, time);
    Arrays.setAll(moved, i -> (ahead[i] - behind[i]) / (2 * h));
    return moved;
  }

  private void checkTangent(Tangent tangent, double[] state, Direction change, Derivative slope) {
    double[] claimed = new double[state.length];
    tangent.tangent(state, time, change.vector, claimed);
    for (int i = 0; i < state.length; i++) {
      if (!(Math.abs(claimed[i] - slope.value[i]) <= slope.errorBound[i])) {
        addFault("tangent", i, change, claimed[i], slope.value[i], state);
        return;
      }
    }
  }

  /** The dot-product test: (J'g) . d must equal g . (J d). */
  private void checkAdjoint(
      Adjoint adjoint, double[] state, Direction change, Derivative slope, Direction gradient) {
    double[] product = new double[state.length];
    adjoint.adjoint(state, time, gradient.vector, product);
    double claimed = 0;
    double found = 0;
    double errorBound = 0;
    for (int i = 0; i < state.length; i++) {
      claimed += product[i] * change.vector[i];
      if (gradient.vector[i] != 0) {
        found += gradient.vector[i] * slope.value[i];
        errorBound += Math.abs(gradient.vector[i]) * slope.errorBound[i];
      }
    }
    if (!(Math.abs(claimed - found) <= errorBound)) {
      addFault("adjoint", gradient.component, change, claimed, found, state);
    }
  }

  private void addFault(
      String method, int row, Direction change, double claimed, double found, double[] state) {
    String name = DeterminismCheck.name(model);
    String of = row == RANDOM ? "a weighted sum of " + name : name + "[" + row + "]";
    int column = change.component;
    String by = column == RANDOM ? "along a random direction" : "by state[" + column + "]";
    String at = state.length <= 10 ? ", at " + Arrays.toString(state) : "";
    String values = String.format(Locale.ROOT, "%.7g, and differences give %.7g", claimed, found);
    String claim = " is wrong: it makes the derivative of " + of + " " + by + " ";
    faults.putIfAbsent(method, method + claim + values + at);
  }
}
