package org.spindrift.math.formula;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The numbers that formulas read besides the state. They are data, so new ones need no compiling.
 *
 * @param slots where each parameter that is one number lies in {@code parameters}
 */
public record FormulaInputs(Map<String, Integer> slots, double[] parameters, List<Forcing> forcing)
    implements Serializable {
  public static final FormulaInputs NONE = new FormulaInputs(Map.of(), new double[0], List.of());

  public Optional<FormulaInputs> with(String name, double value) {
    return Optional.ofNullable(slots.get(name))
        .map(
            slot -> {
              double[] changed = parameters.clone();
              changed[slot] = value;
              return new FormulaInputs(slots, changed, forcing);
            });
  }

  /** Whether any of the chosen forcings is held between its rows. */
  public boolean holdsAny(int[] chosen) {
    return Arrays.stream(chosen).anyMatch(k -> !forcing.get(k).interpolates());
  }

  /**
   * The first jump between two times of any of the chosen forcings; the later time if none jumps.
   */
  public double nextJump(int[] chosen, double after, double before) {
    double first = before;
    for (int k : chosen) {
      first = forcing.get(k).nextJump(after, first);
    }
    return first;
  }

  public KernelArguments at(double time) {
    return at(time, time);
  }

  /** With the held forcings as they are at {@code heldTime}. */
  public KernelArguments at(double time, double heldTime) {
    KernelArguments arguments = new KernelArguments();
    arguments.time = time;
    arguments.parameters = parameters;
    if (!forcing.isEmpty()) {
      arguments.forcing = new double[forcing.size()];
      Arrays.setAll(
          arguments.forcing,
          k -> forcing.get(k).at(forcing.get(k).interpolates() ? time : heldTime));
    }
    return arguments;
  }
}
