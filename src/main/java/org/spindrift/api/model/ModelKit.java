package org.spindrift.api.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Supplier;

/**
 * Tests a model, from any test framework or from a main method:
 *
 * <pre>{@code
 * ModelKit.verify(() -> new Lorenz63(Parameters.of(Map.of())), new double[] {1, 2, 25}, 0);
 * }</pre>
 *
 * <p>At the given state and a few near it, the model must give finite numbers, leave its arguments
 * alone, and repeat its answers on any instance and thread. Its bulk form must agree with its plain
 * one, and its {@link Tangent} and {@link Adjoint}, if it has them, with central differences.
 */
public final class ModelKit {
  private static final int STATES = 4;
  private static final double NEARBY = 0.01;

  private ModelKit() {}

  /**
   * Throws an {@link AssertionError} that lists the model's {@link #faults}, if it has any.
   *
   * @param maker makes a new instance each time
   * @param state a typical state, at which the model is smooth
   */
  public static void verify(Supplier<? extends UserModel> maker, double[] state, double time) {
    List<String> faults = faults(maker, state, time);
    if (!faults.isEmpty()) {
      throw new AssertionError(String.join("\n", faults));
    }
  }

  /**
   * What is wrong with the model, a sentence for each fault; empty if nothing is. The wording may
   * change between versions. An exception of the model's own is passed on.
   *
   * @param maker makes a new instance each time
   * @param state a typical state, at which the model is smooth
   */
  public static List<String> faults(
      Supplier<? extends UserModel> maker, double[] state, double time) {
    UserModel model = maker.get();
    if (model.dimension() != state.length || state.length == 0) {
      return List.of(
          "dimension() is %d, and the state has %d components"
              .formatted(model.dimension(), state.length));
    }
    ModelFunction f = ModelFunction.of(model);
    if (!isFinite(f.at(state, time))) {
      return List.of(DeterminismCheck.name(model) + " is not finite at the given state");
    }
    // A wrong term may vanish at a round state, so others are tried, if the model allows them.
    SplittableRandom random = new SplittableRandom(1);
    List<double[]> states = new ArrayList<>(List.of(state.clone()));
    double[] scales = DerivativeCheck.scales(state);
    for (int k = 1; k < STATES; k++) {
      double[] near = new double[state.length];
      Arrays.setAll(near, i -> state[i] + NEARBY * scales[i] * random.nextDouble());
      if (isFinite(f.at(near, time))) {
        states.add(near);
      }
    }
    DeterminismCheck determinism = new DeterminismCheck(maker, states, time);
    List<String> faults = determinism.faults();
    // Differences of a model that does not repeat itself mean nothing.
    if (faults.isEmpty()) {
      determinism.bulkFault().ifPresent(faults::add);
      faults.addAll(new DerivativeCheck(model, time).faults(states));
    }
    return List.copyOf(faults);
  }

  private static boolean isFinite(double[] values) {
    return Arrays.stream(values).allMatch(Double::isFinite);
  }
}
