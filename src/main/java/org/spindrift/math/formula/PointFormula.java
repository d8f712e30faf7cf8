package org.spindrift.math.formula;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One formula, evaluated a point at a time, as a sensor needs it. */
public final class PointFormula implements Serializable {
  private final Formula formula;
  private final List<ArrayIndex> reads;
  private transient volatile @Nullable CompiledFormula value;
  private transient volatile @Nullable CompiledFormula row;
  private transient volatile @Nullable CompiledFormula slopes;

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

  /** Sets the frame's first value. */
  public CompiledFormula value() {
    CompiledFormula kernel = value;
    if (kernel == null) {
      kernel = single(Operation.STATE, Assignment.Target.VALUE);
      value = kernel;
    }
    return kernel;
  }

  /** Fills the frame's first row. */
  public CompiledFormula row() {
    CompiledFormula kernel = row;
    if (kernel == null) {
      kernel = single(Operation.MEMBER, Assignment.Target.ROW);
      row = kernel;
    }
    return kernel;
  }

  /** Sets the frame's values to the derivatives by each of {@link #reads}. */
  public CompiledFormula slopes() {
    CompiledFormula kernel = slopes;
    if (kernel == null) {
      ExpressionGraph graph = new ExpressionGraph();
      List<Assignment> stores = new ArrayList<>();
      Derivatives.of(graph, graph.insert(formula, Operation.STATE))
          .forEach(
              (place, slope) ->
                  stores.add(
                      new Assignment(
                          Assignment.Target.VALUE, ArrayIndex.fixed(reads.indexOf(place)), slope)));
      kernel = FormulaCompiler.of(graph, stores, false);
      slopes = kernel;
    }
    return kernel;
  }

  private CompiledFormula single(Operation source, Assignment.Target target) {
    ExpressionGraph graph = new ExpressionGraph();
    return FormulaCompiler.of(
        graph,
        List.of(new Assignment(target, ArrayIndex.fixed(0), graph.insert(formula, source))),
        false);
  }
}
