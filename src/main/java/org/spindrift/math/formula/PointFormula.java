package org.spindrift.math.formula;

import java.util.ArrayList;
import java.util.List;
import org.spindrift.math.formula.Assignment.Target;

/** One formula, evaluated a point at a time, as a sensor needs it. */
public final class PointFormula extends LazyKernels<CompiledFormula> {
  private final Formula formula;
  private final List<ArrayIndex> reads;

  public PointFormula(Formula formula) {
    this.formula = formula;
    reads = formula.reads();
  }

  public Formula formula() {
    return formula;
  }

  public List<ArrayIndex> reads() {
    return reads;
  }

  /** The kernel for one state. It writes to {@code values[0]}. */
  public CompiledFormula value() {
    return kernel(Equations.Task.STATE);
  }

  /** The kernel for an ensemble. It writes to {@code rows[0]}. */
  public CompiledFormula row() {
    return kernel(Equations.Task.MEMBERS);
  }

  /** The kernel that writes to {@code values} the derivative by each of {@link #reads}. */
  public CompiledFormula slopes() {
    return kernel(Equations.Task.ADJOINT);
  }

  @Override
  CompiledFormula compile(Equations.Task task) {
    ExpressionGraph graph = new ExpressionGraph();
    List<Assignment> assignments = new ArrayList<>();
    if (task == Equations.Task.ADJOINT) {
      Derivatives.of(graph, graph.insert(formula, Operation.STATE))
          .forEach(
              (read, slope) ->
                  assignments.add(
                      new Assignment(Target.VALUE, ArrayIndex.fixed(reads.indexOf(read)), slope)));
    } else {
      assignments.addAll(Equations.assignments(task, graph, formula, ArrayIndex.fixed(0)));
    }
    return FormulaCompiler.of(graph, assignments, false);
  }
}
