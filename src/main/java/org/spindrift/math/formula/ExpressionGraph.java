package org.spindrift.math.formula;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;

/** Numbered expressions. Equal ones are one node, and operands come before their uses. */
final class ExpressionGraph {
  /** One operation, on the numbers of earlier nodes. */
  record Node(Operation op, List<Integer> operands, double number, ArrayIndex element)
      implements Serializable {}

  private final List<Node> nodes = new ArrayList<>();
  private final Map<Node, Integer> numbers = new HashMap<>();

  int size() {
    return nodes.size();
  }

  Node node(int number) {
    return nodes.get(number);
  }

  private int add(Node node) {
    int number = numbers.computeIfAbsent(node, absent -> size());
    if (number == size()) {
      nodes.add(node);
    }
    return number;
  }

  int number(double value) {
    return add(new Node(Operation.NUMBER, List.of(), value, ArrayIndex.NONE));
  }

  int leaf(Operation op, ArrayIndex element) {
    return add(new Node(op, List.of(), 0, element));
  }

  int apply(Operation op, int... operands) {
    int a = operands[0];
    int b = operands.length > 1 ? operands[1] : -1;
    if (op == Operation.NEGATE && node(a).op() == Operation.NUMBER) {
      return number(-node(a).number());
    }
    if ((op == Operation.MULTIPLY || op == Operation.GUARDED_PRODUCT) && (isOne(a) || isOne(b))) {
      return isOne(a) ? b : a;
    }
    return add(new Node(op, Arrays.stream(operands).boxed().toList(), 0, ArrayIndex.NONE));
  }

  private boolean isOne(int number) {
    return node(number).op() == Operation.NUMBER && node(number).number() == 1;
  }

  /** Small whole powers become products, which vectorise. */
  int power(int base, int exponent) {
    double k = node(exponent).op() == Operation.NUMBER ? node(exponent).number() : Double.NaN;
    if (k != Math.rint(k) || Math.abs(k) > 8) {
      return k == 0.5 ? apply(Operation.SQRT, base) : apply(Operation.POWER, base, exponent);
    }
    int product = wholePower(base, (int) Math.abs(k));
    return k < 0 ? apply(Operation.DIVIDE, number(1), product) : product;
  }

  private int wholePower(int base, int k) {
    if (k < 2) {
      return k == 0 ? number(1) : base;
    }
    int half = wholePower(base, k / 2);
    int square = apply(Operation.MULTIPLY, half, half);
    return k % 2 == 0 ? square : apply(Operation.MULTIPLY, square, base);
  }

  /** Copies a formula into this graph; {@code state} gives the node for each component read. */
  int insert(Formula formula, ToIntFunction<ArrayIndex> state) {
    int[] renumbered = new int[formula.nodes.size()];
    for (int k = 0; k < renumbered.length; k++) {
      Node node = formula.nodes.get(k);
      renumbered[k] =
          node.op() == Operation.STATE ? state.applyAsInt(node.element()) : copy(node, renumbered);
    }
    return renumbered[renumbered.length - 1];
  }

  /** Copies a formula into this graph, reading either one state or the members. */
  int insert(Formula formula, Operation source) {
    return insert(formula, element -> leaf(source, element));
  }

  private int copy(Node node, int[] renumbered) {
    return node.operands().isEmpty()
        ? add(node)
        : apply(node.op(), node.operands().stream().mapToInt(k -> renumbered[k]).toArray());
  }

  /** The nodes that some results need, in order. */
  int[] needed(int... results) {
    BitSet needed = new BitSet();
    Arrays.stream(results).forEach(needed::set);
    for (int k = needed.length() - 1; k >= 0; k = needed.previousSetBit(k - 1)) {
      node(k).operands().forEach(needed::set);
    }
    return needed.stream().toArray();
  }

  int[] needed(List<Assignment> assignments) {
    return needed(assignments.stream().mapToInt(Assignment::node).toArray());
  }

  /** The nodes whose values depend on leaves of one kind. */
  BitSet dependents(Operation source) {
    BitSet dependents = new BitSet();
    for (int k = 0; k < size(); k++) {
      Node node = node(k);
      dependents.set(k, node.op() == source || node.operands().stream().anyMatch(dependents::get));
    }
    return dependents;
  }

  /** One result, with just the nodes that it needs. */
  Formula extract(int result, int points) {
    ExpressionGraph own = new ExpressionGraph();
    int[] renumbered = new int[size()];
    for (int k : needed(result)) {
      renumbered[k] = own.copy(node(k), renumbered);
    }
    return new Formula(List.copyOf(own.nodes), points);
  }
}
