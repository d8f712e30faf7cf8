package org.spindrift.math.formula;

import java.util.ArrayList;
import java.util.List;
import org.spindrift.math.formula.Assignment.Target;
import org.spindrift.math.formula.Equations.Task;

/**
 * Euler steps of a small system in place, without an intermediate array of tendencies. A kernel's
 * index counts the steps, and its {@code state} and {@code values} must be the same array. Each
 * step is one pass over the members: JDK 17 does not vectorise two steps of Lorenz-63.
 */
public final class FusedEuler extends LazyKernels<CompiledFormula> {
  private final List<Formula> formulas;

  FusedEuler(List<Formula> formulas) {
    this.formulas = formulas;
  }

  /** The tangent steps the state, and moves the perturbations in the members by the Jacobian. */
  @Override
  CompiledFormula compile(Task task) {
    ExpressionGraph graph = new ExpressionGraph();
    Operation source = task == Task.MEMBERS ? Operation.MEMBER : Operation.STATE;
    int dt = graph.leaf(Operation.STEP, ArrayIndex.NONE);
    List<Assignment> all = new ArrayList<>();
    for (Formula rate : formulas) {
      ArrayIndex element = ArrayIndex.fixed(all.size());
      int change = graph.apply(Operation.MULTIPLY, dt, graph.insert(rate, source));
      int next = graph.apply(Operation.ADD, graph.leaf(source, element), change);
      all.add(new Assignment(task == Task.MEMBERS ? Target.ROW : Target.VALUE, element, next));
    }
    for (int k = 0; task == Task.TANGENT && k < formulas.size(); k++) {
      int tangent = Derivatives.tangent(graph, all.get(k).node());
      all.add(new Assignment(Target.ROW, ArrayIndex.fixed(k), tangent));
    }
    return CompiledFormula.of(graph, all, true);
  }
}
