package org.spindrift.math.formula;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Euler steps of a small system in place, with no array of rates between them. */
public final class FusedEuler implements Serializable {
  private final List<Formula> formulas;
  private transient volatile @Nullable CompiledFormula members;
  private transient volatile @Nullable CompiledFormula state;
  private transient volatile @Nullable CompiledFormula tangent;

  FusedEuler(List<Formula> formulas) {
    this.formulas = formulas;
  }

  /** A pass over the members takes one step: JDK 17 does not vectorise two of Lorenz-63. */
  public void walkMembers(KernelArguments frame, int steps) {
    CompiledFormula kernel = members;
    if (kernel == null) {
      ExpressionGraph graph = new ExpressionGraph();
      kernel = FormulaCompiler.of(graph, step(graph, Operation.MEMBER), true);
      members = kernel;
    }
    kernel.run(frame, 0, steps);
  }

  /** The frame's state and values are the same array. */
  public void walkState(KernelArguments frame, int steps) {
    CompiledFormula kernel = state;
    if (kernel == null) {
      ExpressionGraph graph = new ExpressionGraph();
      kernel = FormulaCompiler.of(graph, step(graph, Operation.STATE), true);
      state = kernel;
    }
    kernel.run(frame, 0, steps);
  }

  /** As {@link #walkState}, and the members are changes that the Jacobian moves along. */
  public void walkTangent(KernelArguments frame, int steps) {
    CompiledFormula kernel = tangent;
    if (kernel == null) {
      ExpressionGraph graph = new ExpressionGraph();
      List<Assignment> stores = new ArrayList<>(step(graph, Operation.STATE));
      for (Assignment store : List.copyOf(stores)) {
        stores.add(
            new Assignment(
                Assignment.Target.ROW, store.place(), Equations.change(graph, store.node())));
      }
      kernel = FormulaCompiler.of(graph, stores, true);
      tangent = kernel;
    }
    kernel.run(frame, 0, steps);
  }

  private List<Assignment> step(ExpressionGraph graph, Operation source) {
    Assignment.Target target =
        source == Operation.MEMBER ? Assignment.Target.ROW : Assignment.Target.VALUE;
    int dt = graph.leaf(Operation.STEP, ArrayIndex.NONE);
    List<Assignment> stores = new ArrayList<>();
    for (Formula rate : formulas) {
      ArrayIndex place = ArrayIndex.fixed(stores.size());
      int change = graph.apply(Operation.MULTIPLY, dt, graph.insert(rate, source));
      stores.add(
          new Assignment(
              target, place, graph.apply(Operation.ADD, graph.leaf(source, place), change)));
    }
    return stores;
  }
}
