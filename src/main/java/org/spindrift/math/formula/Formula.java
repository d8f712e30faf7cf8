package org.spindrift.math.formula;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/** A parsed formula. It holds operations, numbers and indices, and none of the text. */
public final class Formula implements Serializable {
  private final List<Node> nodes;
  private final int points;

  /** The last node is the result. */
  Formula(List<Node> nodes, int points) {
    this.nodes = nodes;
    this.points = points;
  }

  List<Node> nodes() {
    return nodes;
  }

  /** How many values the index i takes, or 0 if the formula has no index. */
  public int points() {
    return points;
  }

  int operations() {
    return nodes.stream()
        .mapToInt(node -> node.op().arity() == 0 ? 0 : node.op().isVectorised() ? 1 : 20)
        .sum();
  }

  /** The components that it reads. */
  public List<ArrayIndex> reads() {
    return nodes.stream().filter(node -> node.op() == Operation.STATE).map(Node::place).toList();
  }

  public boolean dependsOnTime() {
    return nodes.stream()
        .anyMatch(node -> node.op() == Operation.TIME || node.op() == Operation.FORCING);
  }

  /** Whether it is, as written, a combination of components plus a term without any. */
  public boolean isAffine() {
    return isAffine(false);
  }

  /** Whether it is affine, with coefficients that do not change in time. */
  public boolean hasConstantSlopes() {
    return isAffine(true);
  }

  private boolean isAffine(boolean needsConstantSlopes) {
    int[] degrees = new int[nodes.size()];
    boolean[] varies = new boolean[nodes.size()];
    for (int k = 0; k < degrees.length; k++) {
      Node node = nodes.get(k);
      int highest = Arrays.stream(node.operands()).map(each -> degrees[each]).max().orElse(0);
      varies[k] =
          node.op() == Operation.TIME
              || node.op() == Operation.FORCING
              || Arrays.stream(node.operands()).anyMatch(each -> varies[each]);
      boolean scalesInTime =
          switch (node.op()) {
            case MULTIPLY -> varies[degrees[node.a()] == 0 ? node.a() : node.b()];
            case DIVIDE -> varies[node.b()];
            case IF -> varies[node.a()];
            default -> false;
          };
      if (needsConstantSlopes && scalesInTime && highest > 0) {
        return false;
      }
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
    return degrees[degrees.length - 1] < 2;
  }
}
