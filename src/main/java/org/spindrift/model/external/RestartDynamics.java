package org.spindrift.model.external;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.model.Dynamics;
import org.spindrift.model.ModelException;
import org.spindrift.model.ModelKeys;

/**
 * The map over one interval, which is one call of a command for each member.
 *
 * @param steps how many of the model's own steps the interval holds
 */
record RestartDynamics(
    RestartCommand command,
    int dimension,
    double interval,
    int steps,
    SortedMap<String, Double> parameters)
    implements Dynamics {
  /** Enough for any time, and few enough to drop the rounding of a sum of times. */
  private static final MathContext TIME_DIGITS = new MathContext(15);

  /** A guess: a second for the start of a program, and then a copy of the file. */
  @Override
  public double operations() {
    return 2e10 + 1000.0 * dimension;
  }

  @Override
  public boolean hasDerivatives() {
    return false;
  }

  @Override
  public boolean runsEachMemberApart() {
    return true;
  }

  @Override
  public Stepper stepper(Layout layout) {
    return stepper(layout, 0);
  }

  private Stepper stepper(Layout layout, int first) {
    return new Stepper() {
      @Override
      public void step(double[][] rows, double time) {
        int[] index = {0};
        layout.forEachState(rows, state -> advance(state, first, index[0]++, time));
      }

      @Override
      public Stepper fromMember(int number) {
        return stepper(layout, number);
      }
    };
  }

  /** A command is never given NaN: a member that has any is left as it is. */
  private void advance(double[] state, int first, int index, double time) {
    if (Vectors.isFinite(state)) {
      command.advance(
          state,
          first + index,
          values(first + index, time),
          (problem, detail) -> new ModelException(problem, detail, index, time));
    }
  }

  /** What the command is told besides the file, by the names of the placeholders. */
  private Map<String, String> values(int member, double time) {
    Map<String, String> values = new HashMap<>();
    values.put("member", String.valueOf(member));
    values.put("start", plain(time, TIME_DIGITS));
    values.put("end", plain(time + interval, TIME_DIGITS));
    values.put("interval", plain(interval, TIME_DIGITS));
    values.put("steps", String.valueOf(steps));
    parameters.forEach(
        (name, value) -> values.put("parameters." + name, plain(value, MathContext.UNLIMITED)));
    return values;
  }

  /** A whole number has no point, so that a script may read it as an integer. */
  private static String plain(double number, MathContext digits) {
    return Double.isFinite(number)
        ? BigDecimal.valueOf(number).round(digits).stripTrailingZeros().toPlainString()
        : "NaN";
  }

  @Override
  public Optional<Dynamics> withParameter(String key, double value) {
    SortedMap<String, Double> changed = new TreeMap<>(parameters);
    return changed.replace(ModelKeys.parameterName(key), value) == null
        ? Optional.empty()
        : Optional.of(new RestartDynamics(command, dimension, interval, steps, changed));
  }
}
