package org.spindrift.model.formula;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.spindrift.math.Timeline;
import org.spindrift.math.formula.Equations;
import org.spindrift.math.formula.Equations.Task;
import org.spindrift.math.formula.FormulaInputs;
import org.spindrift.math.formula.FusedEuler;
import org.spindrift.math.formula.KernelArguments;
import org.spindrift.model.Dynamics;
import org.spindrift.model.Integrator;
import org.spindrift.model.ModelKeys;
import org.spindrift.model.VectorField;

/**
 * A user's formulas, as the rates of a differential equation or the values of a map.
 *
 * @param span null unless this is the field of one substep
 */
public record FormulaField(Equations equations, FormulaInputs inputs, @Nullable Span span)
    implements VectorField {
  /** How far within a substep, as a share of it, a formula with a switch reads t at its ends. */
  private static final double INSET = 1e-12;

  /** The time at which a substep reads held forcings, and the range to which it limits t. */
  record Span(double held, double earliest, double latest) implements Serializable {}

  public FormulaField(Equations equations, FormulaInputs inputs) {
    this(equations, inputs, null);
  }

  private KernelArguments arguments(double time) {
    return span == null
        ? inputs.at(time)
        : inputs.at(Math.max(span.earliest, Math.min(span.latest, time)), span.held);
  }

  @Override
  public boolean hasJumps() {
    return span == null && (inputs.holdsAny(equations.forcings()) || equations.switchesInTime());
  }

  @Override
  public List<Substep> substeps(double start, double dt, Integrator integrator) {
    double slack = Timeline.slack(start, dt);
    double last = start + dt - slack;
    List<Substep> substeps = new ArrayList<>(1);
    double from = start;
    double held = start + slack;
    while (true) {
      double jump =
          integrator == Integrator.NONE ? last : inputs.nextJump(equations.forcings(), held, last);
      double length = jump < last ? jump - from : dt - (from - start);
      double inset =
          integrator != Integrator.NONE && equations.switchesInTime()
              ? INSET * length + 8 * Math.ulp(Math.abs(from) + length)
              : Double.NEGATIVE_INFINITY;
      Span own = new Span(held, from + inset, from + length - inset);
      substeps.add(new Substep(new FormulaField(equations, inputs, own), from, length));
      if (!(jump < last)) {
        return substeps;
      }
      from = jump;
      held = jump;
    }
  }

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
    equations.run(Task.MEMBERS, arguments(time).ofMembers(members, rates));
  }

  @Override
  public void rates(double[] state, double time, double[] rates) {
    equations.run(Task.STATE, arguments(time).ofState(state, rates));
  }

  @Override
  public void tangent(double[] state, double time, double[][] changes, double[][] rates) {
    KernelArguments arguments = arguments(time).ofMembers(changes, rates);
    arguments.state = state;
    equations.run(Task.TANGENT, arguments);
  }

  @Override
  public void adjoint(double[] state, double time, double[] gradient, double[] result) {
    KernelArguments arguments = arguments(time).ofState(state, result);
    arguments.weights = gradient;
    Arrays.fill(result, 0);
    equations.run(Task.ADJOINT, arguments);
  }

  @Override
  public Optional<VectorField> withParameter(String key, double value) {
    Optional<FormulaInputs> changed = inputs.with(ModelKeys.parameterName(key), value);
    return changed.map(other -> new FormulaField(equations, other, span));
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
