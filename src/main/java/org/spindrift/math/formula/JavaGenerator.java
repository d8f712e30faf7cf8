package org.spindrift.math.formula;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Stream;
import org.spindrift.math.formula.Assignment.Target;

/**
 * Writes the Java source of one kernel from operations, numbers and indices alone.
 *
 * <p>Terms that are equal for all members are computed before the loop over members. That loop uses
 * one index for every array and loads all its values before it stores any, so the JIT vectorises it
 * and results may overwrite their inputs.
 */
final class JavaGenerator {
  /** The launcher enables the optimising compiler only for classes under org.spindrift. */
  static final String CLASS = "org.spindrift.math.formula.Compiled";

  private static final String LOCALS = "double[] x = a.state, p = a.parameters, y = a.values;\n";

  /** Janino's time grows steeply with a method's locals, so a short term used once gets none. */
  private static final int MAX_INLINE_LENGTH = 200;

  /** In a larger kernel, wrapping the indices costs too little to justify an interior loop. */
  private static final int MAX_DUPLICATED_NODES = 100;

  private final ExpressionGraph graph;
  private final List<Assignment> assignments;
  private final int[] nodes;
  private final BitSet varying;
  private final boolean isInPlace;
  private final int[] uses;

  /** A kernel that works in place writes to its members, and not to other rows. */
  JavaGenerator(ExpressionGraph graph, List<Assignment> assignments, boolean isInPlace) {
    this.graph = graph;
    this.assignments = assignments;
    this.isInPlace = isInPlace;
    nodes = graph.needed(assignments);
    varying = graph.dependents(Operation.MEMBER);
    uses = new int[graph.size()];
    assignments.forEach(assignment -> uses[assignment.node()] += 2);
    for (int k : nodes) {
      for (int operand : graph.node(k).operands()) {
        // Loop invariants keep a local, as do the operands of mod, which its Java names twice.
        uses[operand] +=
            varying.get(k) == varying.get(operand) && graph.node(k).op() != Operation.MOD ? 1 : 2;
      }
    }
  }

  String java() {
    return """
    package org.spindrift.math.formula;
    public final class Compiled extends CompiledFormula {
    private static void point(KernelArguments a, int i) { %s }
    public void run(KernelArguments a, int from, int to) {
    int i = from; %s for (; i < to; i++) point(a, i);
    }}
    """
        .formatted(LOCALS + body(false), interiorLoop());
  }

  /** A second copy of the body for the points at which no index wraps, where that pays. */
  private String interiorLoop() {
    List<ArrayIndex> relative =
        Stream.concat(
                Arrays.stream(nodes).mapToObj(k -> graph.node(k).element()),
                assignments.stream().map(Assignment::element))
            .filter(ArrayIndex::isRelative)
            .toList();
    boolean hasRows = assignments.stream().anyMatch(each -> each.target() == Target.ROW);
    if (relative.isEmpty() || nodes.length > MAX_DUPLICATED_NODES || hasRows) {
      return "";
    }
    int low = relative.stream().mapToInt(at -> -at.offset()).max().orElseThrow();
    int high = relative.stream().mapToInt(at -> at.size() - at.offset()).min().orElseThrow();
    return """
    for (; i < Math.min(to, %s); i++) point(a, i);
    %s for (int end = Math.min(to, %s); i < end; i++) { %s }
    """
        .formatted(low, LOCALS, high, body(true));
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
      if (uses[k] == 1 && value.length() <= MAX_INLINE_LENGTH) {
        terms[k] = "(" + value + ")";
      } else {
        terms[k] = name(k);
        (varying.get(k) ? loop : before).append("double %s = %s;\n".formatted(name(k), value));
      }
    }
    String last = "";
    for (int s = 0; s < assignments.size(); s++) {
      Assignment assignment = assignments.get(s);
      String index = index(assignment.element(), isInterior);
      if (assignment.target() == Target.ROW) {
        last = "r" + s;
        String rows = isInPlace ? "members" : "rows";
        before.append("double[] %s = a.%s[%s];\n".formatted(last, rows, index));
        loop.append(last).append("[j] = ").append(name(assignment.node())).append(";\n");
      } else {
        String sign = assignment.target() == Target.SUM ? "+=" : "=";
        after.append("y[%s] %s %s;\n".formatted(index, sign, name(assignment.node())));
      }
    }
    if (!last.isEmpty()) {
      before.append("for (int j = 0; j < %s.length; j++) {\n%s}\n".formatted(last, loop));
    }
    return before.append(after);
  }

  /** Numbered within the kernel, so that equal kernels have equal text. */
  private String name(int node) {
    return "v" + Arrays.binarySearch(nodes, node);
  }

  private static String value(ExpressionGraph.Node node, String[] terms, boolean isInterior) {
    if (node.op() == Operation.NUMBER) {
      return Double.toString(node.number());
    }
    String java = node.op().java.replace("#", index(node.element(), isInterior));
    for (int which = 0; which < node.operands().size(); which++) {
      java = java.replace("ABC".substring(which, which + 1), terms[node.operands().get(which)]);
    }
    return java;
  }

  private static String index(ArrayIndex element, boolean isInterior) {
    if (!element.isRelative()) {
      return Integer.toString(element.first());
    }
    if (isInterior || element.offset() == 0) {
      return "i + " + (element.first() + element.offset());
    }
    String limit = element.wraps() ? "wrap" : "clamp";
    return "%s + %s(i + %s, %s)"
        .formatted(element.first(), limit, element.offset(), element.size());
  }
}
