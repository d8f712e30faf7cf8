package org.spindrift.math.formula;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Stream;

/**
 * The Java of one kernel, written from operations, numbers and indices alone.
 *
 * <p>What is the same for all members is computed first. The loop over members then has one index
 * in every array, and loads all its values before it stores any: the JIT vectorises such a loop,
 * and results may overwrite what they were computed from.
 */
final class JavaGenerator {
  /** The launcher lets the optimising compiler work only under org.spindrift. */
  static final String CLASS = "org.spindrift.math.formula.Compiled";

  private static final String LOCALS = "double[] x = a.state, p = a.parameters, y = a.values;\n";

  /** Janino's time grows steeply with a method's locals, so a short term used once gets none. */
  private static final int LONGEST_INLINE = 200;

  /** In a larger kernel, wrapping the indices costs too little to write the body twice. */
  private static final int MOST_DOUBLED = 100;

  private final ExpressionGraph graph;
  private final List<Assignment> stores;
  private final int[] nodes;
  private final BitSet varying;
  private final boolean isInPlace;
  private final int[] uses;

  /** A kernel that works in place writes to its members, and not to other rows. */
  JavaGenerator(ExpressionGraph graph, List<Assignment> stores, boolean isInPlace) {
    this.graph = graph;
    this.stores = stores;
    this.isInPlace = isInPlace;
    nodes = graph.needed(stores.stream().mapToInt(Assignment::node).toArray());
    varying = graph.dependents(Operation.MEMBER);
    uses = new int[graph.size()];
    stores.forEach(store -> uses[store.node()] += 2);
    for (int k : nodes) {
      for (int operand : graph.node(k).operands()) {
        // What a loop takes from outside keeps its local, as does what mod's Java names twice.
        uses[operand] +=
            varying.get(k) == varying.get(operand) && graph.node(k).op() != Operation.MOD ? 1 : 2;
      }
    }
  }

  String java() {
    StringBuilder java =
        new StringBuilder("package org.spindrift.math.formula;\n")
            .append("public final class Compiled extends CompiledFormula {\n")
            .append("private static void point(KernelArguments a, int i) {\n")
            .append(LOCALS)
            .append(body(false))
            .append("}\npublic void run(KernelArguments a, int from, int to) {\nint i = from;\n");
    List<ArrayIndex> moving =
        Stream.concat(
                Arrays.stream(nodes).mapToObj(k -> graph.node(k).place()),
                stores.stream().map(Assignment::place))
            .filter(ArrayIndex::isRelative)
            .toList();
    if (!moving.isEmpty()
        && nodes.length <= MOST_DOUBLED
        && stores.stream().noneMatch(store -> store.target() == Assignment.Target.ROW)) {
      // Away from the ends, no index needs wrapping.
      int low = moving.stream().mapToInt(place -> -place.offset()).max().orElseThrow();
      int high =
          moving.stream().mapToInt(place -> place.size() - place.offset()).min().orElseThrow();
      java.append("for (; i < Math.min(to, ")
          .append(low)
          .append("); i++) point(a, i);\n")
          .append(LOCALS)
          .append("for (int end = Math.min(to, ")
          .append(high)
          .append("); i < end; i++) {\n")
          .append(body(true))
          .append("}\n");
    }
    return java.append("for (; i < to; i++) point(a, i);\n}\n}\n").toString();
  }

  private StringBuilder body(boolean isInterior) {
    StringBuilder before = new StringBuilder();
    StringBuilder loop = new StringBuilder();
    StringBuilder after = new StringBuilder();
    String[] terms = new String[graph.size()];
    for (int k : nodes) {
      String value = value(graph.node(k), terms, isInterior);
      if (graph.node(k).op() == Operation.MEMBER) {
        before.append("double[] m").append(name(k)).append(" = ").append(value).append(";\n");
        value = "m" + name(k) + "[j]";
      }
      if (uses[k] == 1 && value.length() <= LONGEST_INLINE) {
        terms[k] = "(" + value + ")";
      } else {
        terms[k] = name(k);
        (varying.get(k) ? loop : before)
            .append("double ")
            .append(name(k))
            .append(" = ")
            .append(value)
            .append(";\n");
      }
    }
    String last = "";
    for (int s = 0; s < stores.size(); s++) {
      Assignment store = stores.get(s);
      String index = index(store.place(), isInterior);
      if (store.target() == Assignment.Target.ROW) {
        last = "r" + s;
        before
            .append("double[] ")
            .append(last)
            .append(isInPlace ? " = a.members[" : " = a.rows[")
            .append(index)
            .append("];\n");
        loop.append(last).append("[j] = ").append(name(store.node())).append(";\n");
      } else {
        after
            .append("y[")
            .append(index)
            .append(store.target() == Assignment.Target.SUM ? "] += " : "] = ")
            .append(name(store.node()))
            .append(";\n");
      }
    }
    if (!last.isEmpty()) {
      before
          .append("for (int j = 0; j < ")
          .append(last)
          .append(".length; j++) {\n")
          .append(loop)
          .append("}\n");
    }
    return before.append(after);
  }

  /** Numbered within the kernel, so that equal kernels have equal text. */
  private String name(int node) {
    return "v" + Arrays.binarySearch(nodes, node);
  }

  private static String value(Node node, String[] terms, boolean isInterior) {
    if (node.op() == Operation.NUMBER) {
      return Double.toString(node.number());
    }
    String java = node.op().java().replace("#", index(node.place(), isInterior));
    int[] operands = node.operands();
    for (int which = 0; which < operands.length; which++) {
      java = java.replace("ABC".substring(which, which + 1), terms[operands[which]]);
    }
    return java;
  }

  private static String index(ArrayIndex place, boolean isInterior) {
    if (!place.isRelative()) {
      return Integer.toString(place.first());
    }
    if (isInterior || place.offset() == 0) {
      return "i + " + (place.first() + place.offset());
    }
    return place.first()
        + (place.wraps() ? " + wrap(i + " : " + clamp(i + ")
        + place.offset()
        + ", "
        + place.size()
        + ")";
  }
}
