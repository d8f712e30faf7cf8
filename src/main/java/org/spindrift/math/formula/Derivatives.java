package org.spindrift.math.formula;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.spindrift.math.formula.ExpressionGraph.Node;

/** Symbolic differentiation in reverse mode, from a result back to the components that it reads. */
final class Derivatives {
  private static final Map<String, Operation> FUNCTIONS =
      Operation.functionsUpTo(Operation.GUARDED_PRODUCT);

  /** The names in {@link Operation#partials}, read as the components of a state. */
  private static final Scope OPERANDS =
      new Scope(Map.of("A", operand(0), "B", operand(1), "V", operand(-1)), Map.of(), 1, false);

  private Derivatives() {}

  private static Scope.Symbol operand(int index) {
    return new Scope.Symbol(Operation.STATE, index, 1, false);
  }

  /** For each component that the result reads, the node of the derivative by it. */
  static Map<ArrayIndex, Integer> of(ExpressionGraph graph, int result) {
    int[] nodes = graph.needed(result);
    BitSet varying = graph.dependents(Operation.STATE);
    // A branch that is not taken has the adjoint 0, and its value may be NaN.
    Set<Operation> branching = Set.of(Operation.IF, Operation.MIN, Operation.MAX);
    boolean branches = Arrays.stream(nodes).anyMatch(k -> branching.contains(graph.node(k).op()));
    Operation times = branches ? Operation.GUARDED_PRODUCT : Operation.MULTIPLY;
    Map<Integer, Integer> adjoints = new HashMap<>(Map.of(result, graph.number(1)));
    Map<ArrayIndex, Integer> found = new LinkedHashMap<>();
    for (int k = nodes.length - 1; k >= 0; k--) {
      Node node = graph.node(nodes[k]);
      Integer adjoint = adjoints.get(nodes[k]);
      if (node.op() == Operation.STATE) {
        found.put(node.element(), adjoint == null ? graph.number(0) : adjoint);
      }
      for (int which = 0; adjoint != null && which < node.operands().size(); which++) {
        int operand = node.operands().get(which);
        String rule = node.op().partials.get(which);
        if (varying.get(operand) && !rule.equals("0")) {
          int term = graph.apply(times, adjoint, partial(graph, nodes[k], rule));
          adjoints.merge(operand, term, (a, b) -> graph.apply(Operation.ADD, a, b));
        }
      }
    }
    return found;
  }

  private static int partial(ExpressionGraph graph, int value, String rule) {
    return graph.insert(
        new FormulaParser(OPERANDS, 0, FUNCTIONS).formula(rule),
        name -> name.first() < 0 ? value : graph.node(value).operands().get(name.first()));
  }

  /** The derivative of a result in the direction of a member. */
  static int tangent(ExpressionGraph graph, int result) {
    int sum = -1;
    for (Map.Entry<ArrayIndex, Integer> slope : of(graph, result).entrySet()) {
      int change = graph.leaf(Operation.MEMBER, slope.getKey());
      int term = graph.apply(Operation.MULTIPLY, slope.getValue(), change);
      sum = sum < 0 ? term : graph.apply(Operation.ADD, sum, term);
    }
    return sum < 0 ? graph.number(0) : sum;
  }
}
