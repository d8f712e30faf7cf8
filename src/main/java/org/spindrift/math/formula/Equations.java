package org.spindrift.math.formula;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A formula for each variable of a state, with the kernels made from them on first use. */
public final class Equations implements Serializable {
  /** JDK 17 vectorises a loop of about this weight at most; see {@link #weight}. */
  private static final int VECTOR_WEIGHT = 36;

  /** HotSpot compiles no method of more than 8,000 bytes. */
  private static final int METHOD_NODES = 300;

  /** What a set of kernels computes. */
  public enum Task {
    /** The formulas' values for one state. */
    STATE,
    /** Their values for members. */
    MEMBERS,
    /** The Jacobian at the state, times the members. */
    TANGENT,
    /** Adds the transposed Jacobian at the state, times the weights, to the values. */
    ADJOINT
  }

  private record Piece(CompiledFormula kernel, int points) {}

  private final List<Formula> formulas;
  private final int dimension;
  private final boolean isAffine;
  private final @Nullable FusedEuler fused;
  private transient volatile @Nullable Map<Task, Piece[]> compiled;

  /** The variables follow one another in the state, each with as many components as points. */
  public Equations(List<Formula> formulas) {
    this.formulas = List.copyOf(formulas);
    dimension = formulas.stream().mapToInt(Equations::size).sum();
    isAffine = formulas.stream().allMatch(Formula::isAffine);
    boolean isSmall =
        formulas.stream().allMatch(formula -> formula.points() == 0 && !formula.dependsOnTime())
            && formulas.stream().mapToInt(formula -> formula.nodes().size()).sum()
                <= METHOD_NODES / 4;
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

  /** Roughly the floating-point operations for one state. */
  public double operations() {
    return formulas.stream()
        .mapToDouble(formula -> (double) size(formula) * formula.operations())
        .sum();
  }

  public void run(Task task, KernelArguments frame) {
    for (Piece piece : pieces(task)) {
      piece.kernel.run(frame, 0, piece.points);
    }
  }

  /** Threads may race here, and then each finds the same kernels in the cache. */
  private Piece[] pieces(Task task) {
    Map<Task, Piece[]> known = compiled;
    Piece[] pieces = known == null ? null : known.get(task);
    if (pieces == null) {
      pieces = compile(task);
      Map<Task, Piece[]> more = known == null ? new EnumMap<>(Task.class) : new EnumMap<>(known);
      more.put(task, pieces);
      compiled = more;
    }
    return pieces;
  }

  /** Neighbouring formulas share a kernel, and so their common terms, while it stays fast. */
  private Piece[] compile(Task task) {
    List<Piece> pieces = new ArrayList<>();
    int first = 0;
    for (int from = 0; from < formulas.size(); ) {
      ExpressionGraph graph = new ExpressionGraph();
      List<Assignment> stores = new ArrayList<>();
      int points = size(formulas.get(from));
      for (; from < formulas.size() && size(formulas.get(from)) == points; from++) {
        Formula formula = formulas.get(from);
        List<Assignment> own =
            stores(
                task,
                graph,
                formula,
                formula.points() == 0 ? ArrayIndex.fixed(first) : ArrayIndex.each(first, points));
        if (!stores.isEmpty() && !belongTogether(graph, stores, own)) {
          break;
        }
        stores.addAll(own);
        first += points;
      }
      pieces.add(new Piece(FormulaCompiler.of(graph, stores, false), points));
    }
    return pieces.toArray(Piece[]::new);
  }

  private static boolean belongTogether(
      ExpressionGraph graph, List<Assignment> some, List<Assignment> more) {
    List<Assignment> all = Stream.concat(some.stream(), more.stream()).toList();
    return needed(graph, all).length <= METHOD_NODES
        && (vectorises(graph, all) || !(vectorises(graph, some) || vectorises(graph, more)));
  }

  private static int[] needed(ExpressionGraph graph, List<Assignment> stores) {
    return graph.needed(stores.stream().mapToInt(Assignment::node).toArray());
  }

  private static boolean vectorises(ExpressionGraph graph, List<Assignment> stores) {
    BitSet varying = graph.dependents(Operation.MEMBER);
    long rows = stores.stream().filter(store -> store.target() == Assignment.Target.ROW).count();
    return 3 * rows
            + Arrays.stream(needed(graph, stores))
                .filter(varying::get)
                .map(k -> weight(graph.node(k).op()))
                .sum()
        <= VECTOR_WEIGHT;
  }

  /** About the nodes that the JIT makes of it: an access to an array also needs its address. */
  private static int weight(Operation op) {
    return op == Operation.MEMBER ? 3 : op.isVectorised() ? 1 : VECTOR_WEIGHT;
  }

  private static List<Assignment> stores(
      Task task, ExpressionGraph graph, Formula formula, ArrayIndex place) {
    int value = graph.insert(formula, task == Task.MEMBERS ? Operation.MEMBER : Operation.STATE);
    return switch (task) {
      case STATE -> List.of(new Assignment(Assignment.Target.VALUE, place, value));
      case MEMBERS -> List.of(new Assignment(Assignment.Target.ROW, place, value));
      case TANGENT -> List.of(new Assignment(Assignment.Target.ROW, place, change(graph, value)));
      case ADJOINT ->
          Derivatives.of(graph, value).entrySet().stream()
              .map(
                  slope ->
                      new Assignment(
                          Assignment.Target.SUM,
                          slope.getKey(),
                          graph.apply(
                              Operation.MULTIPLY,
                              slope.getValue(),
                              graph.leaf(Operation.WEIGHT, place))))
              .toList();
    };
  }

  /** How a value changes when the state changes by a member. */
  static int change(ExpressionGraph graph, int value) {
    return Derivatives.of(graph, value).entrySet().stream()
        .map(
            slope ->
                graph.apply(
                    Operation.MULTIPLY,
                    slope.getValue(),
                    graph.leaf(Operation.MEMBER, slope.getKey())))
        .reduce((a, b) -> graph.apply(Operation.ADD, a, b))
        .orElseGet(() -> graph.number(0));
  }

  /** Euler steps in place, if the equations are few, have no index and ignore the time. */
  public Optional<FusedEuler> fusedEuler() {
    return Optional.ofNullable(fused);
  }
}
