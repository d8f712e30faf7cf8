package org.spindrift.math.formula;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;

/** Symbolic differentiation in reverse mode, from a result back to the components that it reads. */
final class Derivatives {
  private final ExpressionGraph graph;
  private final BitSet varying;
  private final Operation times;
  private final Map<Integer, Integer> adjoints = new HashMap<>();

  private Derivatives(ExpressionGraph graph, int[] nodes) {
    this.graph = graph;
    varying = graph.dependents(Operation.STATE);
    // A branch that is not taken has the adjoint 0, and its value may be NaN.
    boolean branches =
        Arrays.stream(nodes)
            .mapToObj(k -> graph.node(k).op())
            .anyMatch(op -> op == Operation.IF || op == Operation.MIN || op == Operation.MAX);
    times = branches ? Operation.GUARDED_PRODUCT : Operation.MULTIPLY;
  }

  /** For each component that the result reads, the node of the derivative by it. */
  static Map<ArrayIndex, Integer> of(ExpressionGraph graph, int result) {
    int[] nodes = graph.needed(result);
    Derivatives slopes = new Derivatives(graph, nodes);
    slopes.adjoints.put(result, graph.number(1));
    Map<ArrayIndex, Integer> found = new LinkedHashMap<>();
    for (int k = nodes.length - 1; k >= 0; k--) {
      ExpressionNode node = graph.node(nodes[k]);
      Integer adjoint = slopes.adjoints.get(nodes[k]);
      if (node.op() == Operation.STATE) {
        found.put(node.element(), adjoint == null ? graph.number(0) : adjoint);
      } else if (adjoint != null) {
        slopes.propagate(nodes[k], adjoint);
      }
    }
    return found;
  }

  private void propagate(int result, int adjoint) {
    int[] operands = graph.node(result).operands();
    for (int which = 0; which < operands.length; which++) {
      int slope = varying.get(operands[which]) ? partial(result, which) : -1;
      if (slope >= 0) {
        adjoints.merge(operands[which], graph.apply(times, adjoint, slope), this::plus);
      }
    }
  }

  /** The derivative of a node by one of its operands, or −1 where that is 0. */
  private int partial(int v, int which) {
    ExpressionNode node = graph.node(v);
    int a = node.a();
    int b = node.b();
    int one = graph.number(1);
    boolean isFirst = which == 0;
    return switch (node.op()) {
      case ADD -> one;
      case SUBTRACT -> isFirst ? one : negate(one);
      case NEGATE -> negate(one);
      case MULTIPLY -> isFirst ? b : a;
      case DIVIDE -> divide(isFirst ? one : negate(v), b);
      case ABS -> graph.apply(Operation.SIGN, a);
      case SQRT -> divide(graph.number(0.5), v);
      case MIN ->
          isFirst ? graph.apply(Operation.AT_MOST, a, b) : graph.apply(Operation.LESS, b, a);
      case MAX ->
          isFirst ? graph.apply(Operation.AT_MOST, b, a) : graph.apply(Operation.LESS, a, b);
      case EXP -> v;
      case LOG -> divide(one, a);
      case LOG10 -> divide(graph.number(1 / Math.log(10)), a);
      case SIN -> graph.apply(Operation.COS, a);
      case COS -> negate(graph.apply(Operation.SIN, a));
      case TAN -> plus(one, square(v));
      case ASIN, ACOS ->
          divide(
              node.op() == Operation.ASIN ? one : negate(one),
              graph.apply(Operation.SQRT, subtract(one, square(a))));
      case ATAN -> divide(one, plus(one, square(a)));
      case ATAN2 -> divide(isFirst ? b : negate(a), plus(square(a), square(b)));
      case SINH -> graph.apply(Operation.COSH, a);
      case COSH -> graph.apply(Operation.SINH, a);
      case TANH -> subtract(one, square(v));
      case MOD -> isFirst ? one : negate(graph.apply(Operation.FLOOR, divide(a, b)));
      case POWER ->
          isFirst
              ? graph.apply(
                  Operation.GUARDED_PRODUCT, b, graph.apply(Operation.POWER, a, subtract(b, one)))
              : graph.apply(Operation.GUARDED_PRODUCT, v, graph.apply(Operation.LOG, a));
      case IF ->
          isFirst
              ? -1
              : graph.apply(Operation.IF, a, graph.number(2 - which), graph.number(which - 1));
      case SIGN, FLOOR, LESS, AT_MOST, EQUAL -> -1;
      default -> throw new IllegalStateException("no formula has operands under " + node.op());
    };
  }

  private int subtract(int a, int b) {
    return graph.apply(Operation.SUBTRACT, a, b);
  }

  private int plus(int a, int b) {
    return graph.apply(Operation.ADD, a, b);
  }

  private int negate(int a) {
    return graph.apply(Operation.NEGATE, a);
  }

  private int divide(int a, int b) {
    return graph.apply(Operation.DIVIDE, a, b);
  }

  private int square(int a) {
    return graph.apply(Operation.MULTIPLY, a, a);
  }
}
