package org.spindrift.math.formula;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.spindrift.math.formula.Equations.Task;
import org.spindrift.math.formula.ExpressionGraph.Node;

/**
 * A parsed formula. It keeps none of the user's text, so no text can reach the compiler. Its own
 * kernels serve a sensor, a point at a time, and write to {@code values[0]} or {@code rows[0]}.
 */
public final class Formula extends LazyKernels<CompiledFormula> {
  /** The last is the result. */
  final List<Node> nodes;

  private final int points;
  private final List<ArrayIndex> reads;

  Formula(List<Node> nodes, int points) {
    this.nodes = nodes;
    this.points = points;
    reads = nodes.stream().filter(n -> n.op() == Operation.STATE).map(Node::element).toList();
  }

  /** How many values the index i takes, or 0 if the formula has no index. */
  public int points() {
    return points;
  }

  /** The components that it reads. */
  public List<ArrayIndex> reads() {
    return reads;
  }

  public boolean dependsOnTime() {
    return nodes.stream().anyMatch(n -> n.op() == Operation.TIME || n.op() == Operation.FORCING);
  }

  /** The indices of the forcings that it reads. */
  IntStream forcings() {
    return nodes.stream()
        .filter(n -> n.op() == Operation.FORCING)
        .mapToInt(n -> n.element().first());
  }

  /**
   * Whether it applies any of these operations to a term that depends on t, and not on the state.
   */
  boolean appliesToTime(Set<Operation> operations) {
    ExpressionGraph graph = new ExpressionGraph();
    graph.insert(this, Operation.STATE);
    BitSet timed = graph.dependents(Operation.TIME);
    timed.andNot(graph.dependents(Operation.STATE));
    return timed.stream().anyMatch(k -> operations.contains(graph.node(k).op()));
  }

  /** Whether it is, as written, a combination of components plus a term without any. */
  public boolean isAffine() {
    // Each node's degree in the state, where 2 stands for anything nonlinear.
    int[] degrees = new int[nodes.size()];
    for (int k = 0; k < degrees.length; k++) {
      int[] operands = nodes.get(k).operands().stream().mapToInt(each -> degrees[each]).toArray();
      int highest = Arrays.stream(operands).max().orElse(0);
      degrees[k] =
          switch (nodes.get(k).op()) {
            case STATE -> 1;
            case ADD, SUBTRACT, NEGATE -> highest;
            case MULTIPLY -> Math.min(2, operands[0] + operands[1]);
            case DIVIDE -> operands[1] == 0 ? highest : 2;
            case IF -> operands[0] == 0 ? highest : 2;
            default -> highest == 0 ? 0 : 2;
          };
    }
    return degrees[degrees.length - 1] < 2;
  }

  /** Whether it is affine, with coefficients that do not change in time. */
  public boolean hasConstantSlopes() {
    ExpressionGraph graph = new ExpressionGraph();
    return isAffine()
        && Derivatives.of(graph, graph.insert(this, Operation.STATE)).values().stream()
            .noneMatch(slope -> graph.extract(slope, points).dependsOnTime());
  }

  @Override
  CompiledFormula compile(Task task) {
    ExpressionGraph graph = new ExpressionGraph();
    return CompiledFormula.of(graph, Assignment.of(task, graph, this, ArrayIndex.NONE), false);
  }
}
