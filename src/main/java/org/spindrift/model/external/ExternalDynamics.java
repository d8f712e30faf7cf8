package org.spindrift.model.external;

import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.model.Bounds;
import org.spindrift.model.Dynamics;
import org.spindrift.model.ModelContext;
import org.spindrift.model.ModelKeys;
import org.spindrift.model.ModelSetup;
import org.spindrift.model.SmoothNoiseModel;
import org.spindrift.settings.Key;
import org.spindrift.settings.Kind;
import org.spindrift.settings.Section;

/**
 * A map whose steps a user's program takes, several in each request.
 *
 * @param timeout the seconds that one request may take
 * @param hasDerivatives whether the user trusts finite differences of the program
 */
public record ExternalDynamics(
    Program program,
    Protocol protocol,
    int dimension,
    double dt,
    SortedMap<String, Double> parameters,
    double timeout,
    boolean hasDerivatives,
    Bounds bounds)
    implements Dynamics {
  public static final Kind<ModelContext, ModelSetup> KIND =
      new Kind<>(
          "external",
          "a program of your own, which advances blocks of members",
          Key.join(
              ModelKeys.STEPPED_NOISE,
              SmoothNoiseModel.KEY,
              Key.required("command", "the program and its arguments, as a list; no shell"),
              Key.of("exchange", "text", "how states reach the program: text, binary or files"),
              Key.optional("dimension", "from the prior's lists", "number of components"),
              Key.optional("parameters", "none", "numbers to send with each request, by name"),
              Key.of("timeout", "600", "seconds that one request or call may take"),
              Key.of("retries", "2", "with exchange = files: further calls after one that fails"),
              Key.optional(
                  "scratch",
                  "the temporary folder",
                  "with exchange = files: the folder for the restart files"),
              Key.of("derivatives", "none", "none, or finite-differences of the program"),
              ModelKeys.UNIT_STEP,
              ModelKeys.GEOMETRY),
          ExternalDynamics::read);

  private static ModelSetup read(Section model, ModelContext context) {
    List<String> command = model.texts("command");
    model.expect(
        !command.isEmpty(), "command", "a program and its arguments, as [python3, \"model.py\"]");
    Program program =
        context.cached(
            Program.class, command, () -> Program.beside(context.experimentFile(), command));
    program.requireExecutable(model);
    Section parameters = model.child("parameters");
    SortedMap<String, Double> values = new TreeMap<>();
    for (String name : parameters.names()) {
      // Fortran's list-directed input stops at a comma or a slash.
      String rule = "is no name for a program; use a letter, then up to 62 letters, digits, - or _";
      parameters.require(name.matches("[A-Za-z][A-Za-z0-9_-]{0,62}"), name, rule);
      values.put(name, parameters.number(name));
    }
    String exchange = model.oneOf("exchange", List.of("text", "binary", "files"));
    if (exchange.equals("files")) {
      return RestartModel.read(model, context, program, values);
    }
    model.forbid(List.of("retries", "scratch"), "is only for exchange = files; remove it");
    int dimension = ModelKeys.dimension(model, context).orElse(0);
    model.require(dimension > 0, "dimension", "is missing; add it, or give prior.mean as a list");
    double dt = model.positive("dt");
    double timeout = model.positive("timeout");
    String derivatives = model.oneOf("derivatives", List.of("none", "finite-differences"));
    return ModelKeys.stepped(
        model,
        new ExternalDynamics(
            program,
            model.choice("exchange", Protocol.class),
            dimension,
            dt,
            values,
            timeout,
            !derivatives.equals("none"),
            Bounds.NONE));
  }

  /** A guess, which is high because each number passes through a pipe and back. */
  @Override
  public double operations() {
    return 1000.0 * dimension;
  }

  @Override
  public FusedStepper stepper(Layout layout) {
    return new FusedStepper() {
      @Override
      public void advance(double[][] rows, double time, int steps) {
        if (steps > 0 && rows[0].length > 0) {
          advanceRows(layout, rows, time, steps);
        }
      }

      @Override
      public boolean takesManyStates() {
        return protocol == Protocol.BINARY;
      }
    };
  }

  private void advanceRows(Layout layout, double[][] rows, double time, int steps) {
    if (layout == Layout.MEMBERS) {
      advance(rows, time, steps, rows);
      return;
    }
    double[][] states = rows;
    if (layout == Layout.TANGENT) {
      states = new double[][] {rows[rows.length - 1]};
      jacobian(states[0], time, steps).tangent(Rows.copy(rows), rows);
    }
    double[][] moved = request(states, time, steps, false);
    for (int k = 0; k < states.length; k++) {
      System.arraycopy(moved[k], 0, states[k], 0, dimension);
    }
  }

  private double[][] request(double[][] states, double time, int steps, boolean mayLoseMembers) {
    var request = new StepRequest(states, steps, time, dt, parameters, mayLoseMembers);
    return ProcessPool.request(program, protocol, request, timeout);
  }

  /** A program is never sent NaN: a member that has any is left as it is. */
  private void advance(double[][] members, double time, int steps, double[][] results) {
    double[][] states = Rows.transpose(members);
    int[] sent =
        IntStream.range(0, states.length).filter(j -> Vectors.isFinite(states[j])).toArray();
    if (sent.length > 0) {
      double[][] moved =
          request(
              IntStream.of(sent).mapToObj(j -> states[j]).toArray(double[][]::new),
              time,
              steps,
              true);
      for (int k = 0; k < sent.length; k++) {
        states[sent[k]] = moved[k];
      }
    }
    for (int i = 0; i < dimension; i++) {
      for (int member = 0; member < states.length; member++) {
        results[i][member] = states[member][i];
      }
    }
  }

  private NumericalJacobian jacobian(double[] state, double time, int steps) {
    return new NumericalJacobian(
        (states, results) -> advance(states, time, steps, results), state, bounds);
  }

  @Override
  public Dynamics evaluatedWithin(Bounds limits) {
    return new ExternalDynamics(
        program, protocol, dimension, dt, parameters, timeout, hasDerivatives, limits);
  }

  @Override
  public Dynamics.AdjointStepper adjoint() {
    return (state, time, gradient) -> jacobian(state, time, 1).adjoint(gradient.clone(), gradient);
  }

  @Override
  public Optional<Dynamics> withParameter(String key, double value) {
    SortedMap<String, Double> changed = new TreeMap<>(parameters);
    boolean isKnown = changed.replace(ModelKeys.parameterName(key), value) != null;
    var other =
        new ExternalDynamics(
            program, protocol, dimension, dt, changed, timeout, hasDerivatives, bounds);
    return isKnown ? Optional.of(other) : Optional.empty();
  }
}
