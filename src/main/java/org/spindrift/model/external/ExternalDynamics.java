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
import org.spindrift.model.external.ModelProcess.StepRequest;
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
              Key.optional("dimension", "from the prior's lists", "number of components"),
              Key.optional("parameters", "none", "numbers to send with each request, by name"),
              Key.of("timeout", "600", "seconds that one request may take"),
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
    int dimension = ModelKeys.dimension(model, context).orElse(0);
    model.require(dimension > 0, "dimension", "is missing; add it, or give prior.mean as a list");
    double dt = model.positive("dt");
    double timeout = model.positive("timeout");
    String derivatives = model.oneOf("derivatives", List.of("none", "finite-differences"));
    return ModelKeys.stepped(
        model,
        new ExternalDynamics(
            program, dimension, dt, values, timeout, !derivatives.equals("none"), Bounds.NONE));
  }

  /** A guess, which is high because each number is converted to text and back. */
  @Override
  public double operations() {
    return 1000.0 * dimension;
  }

  @Override
  public FusedStepper stepper(Layout layout) {
    return (rows, time, steps) -> {
      if (steps == 0 || rows[0].length == 0) {
        return;
      }
      if (layout == Layout.MEMBERS) {
        advance(rows, time, steps, rows);
        return;
      }
      double[] state = rows[rows.length - 1];
      if (layout == Layout.TANGENT) {
        jacobian(state, time, steps).tangent(Rows.copy(rows), rows);
      }
      System.arraycopy(request(new double[][] {state}, time, steps)[0], 0, state, 0, dimension);
    };
  }

  private double[][] request(double[][] states, double time, int steps) {
    return ProcessPool.request(
        program, new StepRequest(states, steps, time, dt, parameters), timeout);
  }

  /** A program is never sent NaN: a member that has any is left as it is. */
  private void advance(double[][] members, double time, int steps, double[][] results) {
    double[][] states = Rows.transpose(members);
    int[] sent =
        IntStream.range(0, states.length).filter(j -> Vectors.isFinite(states[j])).toArray();
    if (sent.length > 0) {
      double[][] moved =
          request(
              IntStream.of(sent).mapToObj(j -> states[j]).toArray(double[][]::new), time, steps);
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
        program, dimension, dt, parameters, timeout, hasDerivatives, limits);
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
        new ExternalDynamics(program, dimension, dt, changed, timeout, hasDerivatives, bounds);
    return isKnown ? Optional.of(other) : Optional.empty();
  }
}
