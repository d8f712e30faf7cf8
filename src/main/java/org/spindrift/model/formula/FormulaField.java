package org.spindrift.model.formula;

import java.util.Arrays;
import java.util.Optional;
import org.spindrift.math.formula.Equations;
import org.spindrift.math.formula.Equations.Task;
import org.spindrift.math.formula.FormulaInputs;
import org.spindrift.math.formula.FusedEuler;
import org.spindrift.math.formula.KernelArguments;
import org.spindrift.model.Dynamics;
import org.spindrift.model.ModelKeys;
import org.spindrift.model.VectorField;

/** A user's formulas, as the rates of a differential equation or the values of a map. */
public record FormulaField(Equations equations, FormulaInputs inputs) implements VectorField {

  @Override
  public int dimension() {
    return equations.dimension();
  }

  @Override
  public boolean isLinear() {
    return equations.isAffine();
  }

  @Override
  public double operations() {
    return equations.operations();
  }

  @Override
  public void rates(double[][] members, double time, double[][] rates) {
    equations.run(Task.MEMBERS, inputs.at(time).ofMembers(members, rates));
  }

  @Override
  public void rates(double[] state, double time, double[] rates) {
    equations.run(Task.STATE, inputs.at(time).ofState(state, rates));
  }

  @Override
  public void tangent(double[] state, double time, double[][] changes, double[][] rates) {
    KernelArguments arguments = inputs.at(time).ofMembers(changes, rates);
    arguments.state = state;
    equations.run(Task.TANGENT, arguments);
  }

  @Override
  public void adjoint(double[] state, double time, double[] gradient, double[] result) {
    KernelArguments arguments = inputs.at(time).ofState(state, result);
    arguments.weights = gradient;
    Arrays.fill(result, 0);
    equations.run(Task.ADJOINT, arguments);
  }

  @Override
  public Optional<VectorField> withParameter(String key, double value) {
    Optional<FormulaInputs> changed = inputs.with(ModelKeys.parameterName(key), value);
    return changed.map(other -> new FormulaField(equations, other));
  }

  @Override
  public Optional<Dynamics.Stepper> fusedEuler(double dt, Dynamics.Layout layout) {
    return equations.fusedEuler().map(euler -> eulerStepper(euler, dt, layout));
  }

  private Dynamics.FusedStepper eulerStepper(FusedEuler euler, double dt, Dynamics.Layout layout) {
    KernelArguments arguments = inputs.at(0);
    arguments.dt = dt;
    return switch (layout) {
      case MEMBERS ->
          (rows, t, steps) ->
              euler.kernel(Task.MEMBERS).run(arguments.ofMembers(rows, rows), 0, steps);
      case STATE ->
          (rows, t, steps) ->
              euler.kernel(Task.STATE).run(arguments.ofState(rows[0], rows[0]), 0, steps);
      case TANGENT ->
          (rows, t, steps) -> {
            arguments.ofState(rows[rows.length - 1], rows[rows.length - 1]);
            euler.kernel(Task.TANGENT).run(arguments.ofMembers(rows, rows), 0, steps);
          };
    };
  }
}
