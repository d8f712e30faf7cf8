package org.spindrift.math.formula;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;

/** Expressions under construction. Equal ones are one node, and operands come before their uses. */
final class ExpressionGraph {
  private final List<Node> nodes = new ArrayList<>();
  private final Map<Node, Integer> numbers = new HashMap<>();

  int size() {
    return nodes.size();
  }

  Node node(int number) {
    return nodes.get(number);
  }

  int add(Node node) {
    Integer known = numbers.putIfAbsent(node, nodes.size());
    if (known != null) {
      return known;
    }
    nodes.add(node);
    return nodes.size() - 1;
  }

  int number(double value) {
    return add(new Node(Operation.NUMBER, -1, -1, -1, value, ArrayIndex.NONE));
  }

  int leaf(Operation op, ArrayIndex place) {
    return add(Node.leaf(op, place));
  }

  int apply(Operation op, int... operands) {
    int a = operands[0];
    int b = operands.length > 1 ? operands[1] : -1;
    if (op == Operation.NEGATE && node(a).op() == Operation.NUMBER) {
      return number(-node(a).number());
    }
    if ((op == Operation.MULTIPLY || op == Operation.GATE) && (isOne(a) || isOne(b))) {
      return isOne(a) ? b : a;
    }
    return add(new Node(op, a, b, operands.length > 2 ? operands[2] : -1, 0, ArrayIndex.NONE));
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

  /** Takes a formula in, with {@code state} giving the node for each component that it reads. */
  int insert(Formula formula, ToIntFunction<ArrayIndex> state) {
    int[] moved = new int[formula.nodes().size()];
    for (int k = 0; k < moved.length; k++) {
      Node node = formula.nodes().get(k);
      moved[k] = node.op() == Operation.STATE ? state.applyAsInt(node.place()) : copy(node, moved);
    }
    return moved[moved.length - 1];
  }

  /** Takes a formula in as one of a single state, or of members. */
  int insert(Formula formula, Operation source) {
    return insert(formula, place -> leaf(source, place));
  }

  private int copy(Node node, int[] moved) {
    return node.op().arity() == 0
        ? add(node)
        : apply(node.op(), Arrays.stream(node.operands()).map(k -> moved[k]).toArray());
  }

  /** The nodes that some results need, in order. */
  int[] needed(int... results) {
    BitSet needed = new BitSet();
    Arrays.stream(results).forEach(needed::set);
    for (int k = needed.length() - 1; k >= 0; k = needed.previousSetBit(k - 1)) {
      Arrays.stream(node(k).operands()).forEach(needed::set);
    }
    return needed.stream().toArray();
  }

  /** The nodes whose values depend on leaves of one kind. */
  BitSet dependents(Operation source) {
    BitSet dependents = new BitSet();
    for (int k = 0; k < size(); k++) {
      dependents.set(
          k, node(k).op() == source || Arrays.stream(node(k).operands()).anyMatch(dependents::get));
    }
    return dependents;
  }

  /** One result, with just the nodes that it needs. */
  Formula extract(int result, int points) {
    ExpressionGraph own = new ExpressionGraph();
    int[] moved = new int[size()];
    for (int k : needed(result)) {
      moved[k] = own.copy(node(k), moved);
    }
    return new Formula(List.copyOf(own.nodes), points);
  }
}
