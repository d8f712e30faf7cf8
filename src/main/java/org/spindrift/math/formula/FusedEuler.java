package org.spindrift.math.formula;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Euler steps of a small system in place, with no array of rates between them. */
public final class FusedEuler implements Serializable {
  private final List<Formula> formulas;
  private transient volatile @Nullable Passes members;
  private transient volatile @Nullable Kernel state;
  private transient volatile @Nullable Kernel tangent;

  /** Kernels that take one step, and several, in a pass over the members. */
  private record Passes(Kernel single, Kernel several, int steps) {}

  FusedEuler(List<Formula> formulas) {
    this.formulas = formulas;
  }

  public void walkMembers(Frame frame, int steps) {
    Passes passes = members;
    if (passes == null) {
      passes = passes();
      members = passes;
    }
    passes.several.run(frame, 0, steps / passes.steps);
    passes.single.run(frame, 0, steps % passes.steps);
  }

  /** The frame's state and values are the same array. */
  public void walkState(Frame frame, int steps) {
    Kernel kernel = state;
    if (kernel == null) {
      Graph graph = new Graph();
      kernel = Kernels.of(graph, steps(graph, Op.STATE, 1), true);
      state = kernel;
    }
    kernel.run(frame, 0, steps);
  }

  /** As {@link #walkState}, and the members are changes that the Jacobian moves along. */
  public void walkTangent(Frame frame, int steps) {
    Kernel kernel = tangent;
    if (kernel == null) {
      Graph graph = new Graph();
      List<Store> stores = new ArrayList<>(steps(graph, Op.STATE, 1));
      for (Store store : List.copyOf(stores)) {
        stores.add(
            new Store(Store.Target.ROW, store.place(), Equations.change(graph, store.node())));
      }
      kernel = Kernels.of(graph, stores, true);
      tangent = kernel;
    }
    kernel.run(frame, 0, steps);
  }

  private Passes passes() {
    Graph graph = new Graph();
    int steps = 1;
    while (steps < 4 && Equations.vectorises(graph, steps(graph, Op.MEMBER, steps + 1))) {
      steps++;
    }
    return new Passes(
        Kernels.of(graph, steps(graph, Op.MEMBER, 1), true),
        Kernels.of(graph, steps(graph, Op.MEMBER, steps), true),
        steps);
  }

  private List<Store> steps(Graph graph, Op source, int count) {
    int[] now =
        IntStream.range(0, formulas.size()).map(k -> graph.leaf(source, Place.fixed(k))).toArray();
    int dt = graph.leaf(Op.STEP, Place.NONE);
    for (int step = 0; step < count; step++) {
      int[] before = now.clone();
      for (int k = 0; k < now.length; k++) {
        int rate = graph.insert(formulas.get(k), place -> before[place.first()]);
        now[k] = graph.apply(Op.ADD, before[k], graph.apply(Op.MULTIPLY, dt, rate));
      }
    }
    Store.Target target = source == Op.MEMBER ? Store.Target.ROW : Store.Target.VALUE;
    return IntStream.range(0, now.length)
        .mapToObj(k -> new Store(target, Place.fixed(k), now[k]))
        .toList();
  }
}
