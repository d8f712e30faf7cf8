package org.spindrift.math.formula;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;

/** Derivatives by the chain rule, from a result back to the components that it reads. */
final class Slopes {
  private final Graph graph;
  private final BitSet varying;
  private final Op times;
  private final Map<Integer, Integer> sums = new HashMap<>();

  private Slopes(Graph graph, int[] nodes) {
    this.graph = graph;
    varying = graph.dependents(Op.STATE);
    // A branch that is not taken has weight 0, and may well be NaN.
    boolean branches =
        Arrays.stream(nodes)
            .mapToObj(k -> graph.node(k).op())
            .anyMatch(op -> op == Op.IF || op == Op.MIN || op == Op.MAX);
    times = branches ? Op.GATE : Op.MULTIPLY;
  }

  /** The node of the derivative by each component that the result reads. */
  static Map<Place, Integer> of(Graph graph, int result) {
    int[] nodes = graph.needed(result);
    Slopes slopes = new Slopes(graph, nodes);
    slopes.sums.put(result, graph.number(1));
    Map<Place, Integer> found = new LinkedHashMap<>();
    for (int k = nodes.length - 1; k >= 0; k--) {
      Node node = graph.node(nodes[k]);
      Integer weight = slopes.sums.get(nodes[k]);
      if (node.op() == Op.STATE) {
        found.put(node.place(), weight == null ? graph.number(0) : weight);
      } else if (weight != null) {
        slopes.handDown(nodes[k], weight);
      }
    }
    return found;
  }

  private void handDown(int result, int weight) {
    int[] operands = graph.node(result).operands();
    for (int which = 0; which < operands.length; which++) {
      int slope = varying.get(operands[which]) ? partial(result, which) : -1;
      if (slope >= 0) {
        sums.merge(operands[which], graph.apply(times, weight, slope), this::plus);
      }
    }
  }

  /** The derivative of a node by one of its operands, or −1 where that is 0. */
  private int partial(int v, int which) {
    Node node = graph.node(v);
    int a = node.a();
    int b = node.b();
    int one = graph.number(1);
    boolean isFirst = which == 0;
    return switch (node.op()) {
      case ADD -> one;
      case SUBTRACT -> isFirst ? one : minus(one);
      case NEGATE -> minus(one);
      case MULTIPLY -> isFirst ? b : a;
      case DIVIDE -> over(isFirst ? one : minus(v), b);
      case ABS -> graph.apply(Op.SIGN, a);
      case SQRT -> over(graph.number(0.5), v);
      case MIN -> isFirst ? graph.apply(Op.AT_MOST, a, b) : graph.apply(Op.LESS, b, a);
      case MAX -> isFirst ? graph.apply(Op.AT_MOST, b, a) : graph.apply(Op.LESS, a, b);
      case EXP -> v;
      case LOG -> over(one, a);
      case LOG10 -> over(graph.number(1 / Math.log(10)), a);
      case SIN -> graph.apply(Op.COS, a);
      case COS -> minus(graph.apply(Op.SIN, a));
      case TAN -> plus(one, square(v));
      case ASIN, ACOS ->
          over(
              node.op() == Op.ASIN ? one : minus(one),
              graph.apply(Op.SQRT, graph.apply(Op.SUBTRACT, one, square(a))));
      case ATAN -> over(one, plus(one, square(a)));
      case ATAN2 -> over(isFirst ? b : minus(a), plus(square(a), square(b)));
      case SINH -> graph.apply(Op.COSH, a);
      case COSH -> graph.apply(Op.SINH, a);
      case TANH -> graph.apply(Op.SUBTRACT, one, square(v));
      case MOD -> isFirst ? one : minus(graph.apply(Op.FLOOR, over(a, b)));
      case POWER ->
          isFirst
              ? graph.apply(Op.GATE, b, graph.apply(Op.POWER, a, graph.apply(Op.SUBTRACT, b, one)))
              : graph.apply(Op.GATE, v, graph.apply(Op.LOG, a));
      case IF ->
          isFirst ? -1 : graph.apply(Op.IF, a, graph.number(2 - which), graph.number(which - 1));
      case SIGN, FLOOR, LESS, AT_MOST, EQUAL -> -1;
      default -> throw new IllegalStateException("no formula has operands under " + node.op());
    };
  }

  private int plus(int a, int b) {
    return graph.apply(Op.ADD, a, b);
  }

  private int minus(int a) {
    return graph.apply(Op.NEGATE, a);
  }

  private int over(int a, int b) {
    return graph.apply(Op.DIVIDE, a, b);
  }

  private int square(int a) {
    return graph.apply(Op.MULTIPLY, a, a);
  }
}
