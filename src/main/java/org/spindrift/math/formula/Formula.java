package org.spindrift.math.formula;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/** A parsed formula. It keeps none of the user's text, so no text can reach the compiler. */
public final class Formula implements Serializable {
  private final List<ExpressionNode> nodes;
  private final int points;

  /** The last node is the result. */
  Formula(List<ExpressionNode> nodes, int points) {
    this.nodes = nodes;
    this.points = points;
  }

  List<ExpressionNode> nodes() {
    return nodes;
  }

  /** How many values the index i takes, or 0 if the formula has no index. */
  public int points() {
    return points;
  }

  /** Roughly the floating-point operations of one evaluation; a library call counts as 20. */
  int operations() {
    return nodes.stream()
        .mapToInt(node -> node.op().arity() == 0 ? 0 : node.op().isVectorised() ? 1 : 20)
        .sum();
  }

  /** The components that it reads. */
  public List<ArrayIndex> reads() {
    return nodes.stream()
        .filter(node -> node.op() == Operation.STATE)
        .map(ExpressionNode::element)
        .toList();
  }

  public boolean dependsOnTime() {
    return nodes.stream()
        .anyMatch(node -> node.op() == Operation.TIME || node.op() == Operation.FORCING);
  }

  /** Whether it is, as written, a combination of components plus a term without any. */
  public boolean isAffine() {
    int[] degrees = degrees();
    return degrees[degrees.length - 1] < 2;
  }

  /** Whether it is affine, with coefficients that do not change in time. */
  public boolean hasConstantSlopes() {
    ExpressionGraph graph = new ExpressionGraph();
    return isAffine()
        && Derivatives.of(graph, graph.insert(this, Operation.STATE)).values().stream()
            .noneMatch(slope -> graph.extract(slope, points).dependsOnTime());
  }

  /** Each node's degree in the state, where 2 stands for anything nonlinear. */
  private int[] degrees() {
    int[] degrees = new int[nodes.size()];
    for (int k = 0; k < degrees.length; k++) {
      ExpressionNode node = nodes.get(k);
      int highest = Arrays.stream(node.operands()).map(each -> degrees[each]).max().orElse(0);
      degrees[k] =
          switch (node.op()) {
            case STATE -> 1;
            case ADD, SUBTRACT, NEGATE -> highest;
            case MULTIPLY -> Math.min(2, degrees[node.a()] + degrees[node.b()]);
            case DIVIDE -> degrees[node.b()] == 0 ? highest : 2;
            case IF -> degrees[node.a()] == 0 ? highest : 2;
            default -> highest == 0 ? 0 : 2;
          };
    }
    return degrees;
  }
}
