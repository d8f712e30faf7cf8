package org.spindrift.math.formula;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.spindrift.math.formula.Assignment.Target;

/** A formula for each variable of a state, with the kernels made from them on first use. */
public final class Equations extends LazyKernels<Equations.Loop[]> {
  /** JDK 17 vectorises no loop with a larger {@link #jitCost}. */
  private static final int MAX_VECTORISED_COST = 36;

  /** Keeps a generated method under 8,000 bytes, above which HotSpot does not compile it. */
  private static final int MAX_METHOD_NODES = 300;

  private static final Set<Operation> SWITCHES =
      Set.of(Operation.LESS, Operation.AT_MOST, Operation.SIGN, Operation.FLOOR, Operation.MOD);

  /** What a set of kernels computes. */
  public enum Task {
    /** The formulas' values for one state. */
    STATE,
    /** Their values for members. */
    MEMBERS,
    /** The Jacobian at the state, times the members. */
    TANGENT,
    /** Adds the transposed Jacobian at the state, times the weights, to the values. */
    ADJOINT,
    /** Writes to the values one formula's derivative by each of its {@link Formula#reads}. */
    SLOPES
  }

  record Loop(CompiledFormula kernel, int points) {}

  private final List<Formula> formulas;
  private final int dimension;
  private final boolean isAffine;
  private final int[] forcings;
  private final boolean switchesInTime;
  private final @Nullable FusedEuler fused;

  /** The variables follow one another in the state, each with as many components as points. */
  public Equations(List<Formula> formulas) {
    this.formulas = List.copyOf(formulas);
    dimension = formulas.stream().mapToInt(Equations::size).sum();
    isAffine = formulas.stream().allMatch(Formula::isAffine);
    forcings = formulas.stream().flatMapToInt(Formula::forcings).distinct().toArray();
    // A test of t for equality needs the very time of a stage.
    switchesInTime =
        formulas.stream().anyMatch(formula -> formula.appliesToTime(SWITCHES))
            && formulas.stream()
                .noneMatch(formula -> formula.appliesToTime(Set.of(Operation.EQUAL)));
    boolean isSmall =
        formulas.stream().allMatch(formula -> formula.points() == 0 && !formula.dependsOnTime())
            && formulas.stream().mapToInt(formula -> formula.nodes.size()).sum()
                <= MAX_METHOD_NODES / 4;
    fused = isSmall ? new FusedEuler(this.formulas) : null;
  }

  public int dimension() {
    return dimension;
  }

  private static int size(Formula formula) {
    return Math.max(1, formula.points());
  }

  public boolean isAffine() {
    return isAffine;
  }

  /** The indices of the forcings that are read. */
  public int[] forcings() {
    return forcings;
  }

  /** Whether a formula makes a jump of t itself, as if(t &lt; 5, 1, 0) does. */
  public boolean switchesInTime() {
    return switchesInTime;
  }

  /** Roughly the floating-point operations for one state; a library call counts as 20. */
  public double operations() {
    double sum = 0;
    for (Formula formula : formulas) {
      for (ExpressionGraph.Node node : formula.nodes) {
        sum +=
            size(formula) * (node.operands().isEmpty() ? 0 : node.op().isVectorised() ? 1 : 20.0);
      }
    }
    return sum;
  }

  public void run(Task task, KernelArguments arguments) {
    for (Loop loop : kernel(task)) {
      loop.kernel.run(arguments, 0, loop.points);
    }
  }

  /** Consecutive formulas share a kernel, and so their common terms, while it still vectorises. */
  @Override
  Loop[] compile(Task task) {
    List<Loop> loops = new ArrayList<>();
    int first = 0;
    for (int from = 0; from < formulas.size(); ) {
      ExpressionGraph graph = new ExpressionGraph();
      List<Assignment> assignments = new ArrayList<>();
      int points = size(formulas.get(from));
      for (; from < formulas.size() && size(formulas.get(from)) == points; from++) {
        Formula formula = formulas.get(from);
        ArrayIndex element = ArrayIndex.of(first, points, formula.points() > 0, 0, false);
        List<Assignment> own = Assignment.of(task, graph, formula, element);
        if (!assignments.isEmpty() && !canShareKernel(graph, assignments, own)) {
          break;
        }
        assignments.addAll(own);
        first += points;
      }
      loops.add(new Loop(CompiledFormula.of(graph, assignments, false), points));
    }
    return loops.toArray(Loop[]::new);
  }

  private static boolean canShareKernel(
      ExpressionGraph graph, List<Assignment> some, List<Assignment> more) {
    List<Assignment> all = Stream.concat(some.stream(), more.stream()).toList();
    return graph.needed(all).length <= MAX_METHOD_NODES
        && (vectorises(graph, all) || !(vectorises(graph, some) || vectorises(graph, more)));
  }

  private static boolean vectorises(ExpressionGraph graph, List<Assignment> assignments) {
    BitSet varying = graph.dependents(Operation.MEMBER);
    long cost = 3 * assignments.stream().filter(each -> each.target() == Target.ROW).count();
    for (int k : graph.needed(assignments)) {
      cost += varying.get(k) ? jitCost(graph.node(k).op()) : 0;
    }
    return cost <= MAX_VECTORISED_COST;
  }

  /** Roughly the number of nodes in the JIT's graph. An array access also needs its address. */
  private static int jitCost(Operation op) {
    return op == Operation.MEMBER ? 3 : op.isVectorised() ? 1 : MAX_VECTORISED_COST;
  }

  /** Euler steps in place, if the equations are few, have no index and ignore the time. */
  public Optional<FusedEuler> fusedEuler() {
    return Optional.ofNullable(fused);
  }
}
