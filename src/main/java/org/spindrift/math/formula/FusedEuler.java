package org.spindrift.math.formula;

import java.util.ArrayList;
import java.util.List;
import org.spindrift.math.formula.Assignment.Target;

/** Euler steps of a small system in place, without an intermediate array of tendencies. */
public final class FusedEuler extends LazyKernels<CompiledFormula> {
  private final List<Formula> formulas;

  FusedEuler(List<Formula> formulas) {
    this.formulas = formulas;
  }

  /** One step for each pass over the members: JDK 17 does not vectorise two steps of Lorenz-63. */
  public void stepMembers(KernelArguments arguments, int steps) {
    kernel(Equations.Task.MEMBERS).run(arguments, 0, steps);
  }

  /** The arguments' {@code state} and {@code values} must be the same array. */
  public void stepState(KernelArguments arguments, int steps) {
    kernel(Equations.Task.STATE).run(arguments, 0, steps);
  }

  /** As {@link #stepState}, and moves the perturbations in {@code members} by the Jacobian. */
  public void stepTangent(KernelArguments arguments, int steps) {
    kernel(Equations.Task.TANGENT).run(arguments, 0, steps);
  }

  @Override
  CompiledFormula compile(Equations.Task task) {
    ExpressionGraph graph = new ExpressionGraph();
    List<Assignment> assignments =
        step(graph, task == Equations.Task.MEMBERS ? Operation.MEMBER : Operation.STATE);
    if (task == Equations.Task.TANGENT) {
      for (Assignment assignment : List.copyOf(assignments)) {
        int tangent = Equations.tangent(graph, assignment.node());
        assignments.add(new Assignment(Target.ROW, assignment.element(), tangent));
      }
    }
    return FormulaCompiler.of(graph, assignments, true);
  }

  private List<Assignment> step(ExpressionGraph graph, Operation source) {
    Target target = source == Operation.MEMBER ? Target.ROW : Target.VALUE;
    int dt = graph.leaf(Operation.STEP, ArrayIndex.NONE);
    List<Assignment> assignments = new ArrayList<>();
    for (Formula rate : formulas) {
      ArrayIndex element = ArrayIndex.fixed(assignments.size());
      int tangent = graph.apply(Operation.MULTIPLY, dt, graph.insert(rate, source));
      assignments.add(
          new Assignment(
              target, element, graph.apply(Operation.ADD, graph.leaf(source, element), tangent)));
    }
    return assignments;
  }
}
