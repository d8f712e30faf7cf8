package org.spindrift.model.formula;

import java.util.Arrays;
import java.util.Optional;
import org.spindrift.math.formula.Equations;
import org.spindrift.math.formula.FormulaInputs;
import org.spindrift.math.formula.FusedEuler;
import org.spindrift.math.formula.KernelArguments;
import org.spindrift.model.Dynamics;
import org.spindrift.model.VectorField;

/** A user's formulas, as the rates of a flow or the values of a map. */
public record FormulaField(Equations equations, FormulaInputs givens) implements VectorField {
  private static final String PARAMETERS = "parameters.";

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
    equations.run(Equations.Task.MEMBERS, givens.at(time).ofMembers(members, rates));
  }

  @Override
  public void rates(double[] state, double time, double[] rates) {
    equations.run(Equations.Task.STATE, givens.at(time).ofState(state, rates));
  }

  @Override
  public void tangent(double[] state, double time, double[][] changes, double[][] rates) {
    KernelArguments frame = givens.at(time).ofMembers(changes, rates);
    frame.state = state;
    equations.run(Equations.Task.TANGENT, frame);
  }

  @Override
  public void adjoint(double[] state, double time, double[] gradient, double[] result) {
    KernelArguments frame = givens.at(time).ofState(state, result);
    frame.weights = gradient;
    Arrays.fill(result, 0);
    equations.run(Equations.Task.ADJOINT, frame);
  }

  @Override
  public Optional<VectorField> with(String key, double value) {
    return key.startsWith(PARAMETERS)
        ? givens
            .with(key.substring(PARAMETERS.length()), value)
            .map(other -> new FormulaField(equations, other))
        : Optional.empty();
  }

  @Override
  public Optional<Dynamics.Stepper> fusedEuler(double dt, Dynamics.Layout layout) {
    return equations.fusedEuler().map(euler -> walker(euler, dt, layout));
  }

  private Dynamics.Timeless walker(FusedEuler euler, double dt, Dynamics.Layout layout) {
    KernelArguments frame = givens.at(0);
    frame.dt = dt;
    return switch (layout) {
      case MEMBERS -> (rows, steps) -> euler.walkMembers(frame.ofMembers(rows, rows), steps);
      case STATE -> (rows, steps) -> euler.walkState(frame.ofState(rows[0], rows[0]), steps);
      case TANGENT ->
          (rows, steps) -> {
            double[] state = rows[rows.length - 1];
            euler.walkTangent(frame.ofMembers(rows, rows).ofState(state, state), steps);
          };
    };
  }
}
