package org.spindrift.math.formula;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Euler steps of a small system in place, with no array of rates between them. */
public final class FusedEuler implements Serializable {
  private final List<Formula> formulas;
  private transient volatile @Nullable Kernel members;
  private transient volatile @Nullable Kernel state;
  private transient volatile @Nullable Kernel tangent;

  FusedEuler(List<Formula> formulas) {
    this.formulas = formulas;
  }

  /** A pass over the members takes one step: JDK 17 does not vectorise two of Lorenz-63. */
  public void walkMembers(Frame frame, int steps) {
    Kernel kernel = members;
    if (kernel == null) {
      Graph graph = new Graph();
      kernel = Kernels.of(graph, step(graph, Op.MEMBER), true);
      members = kernel;
    }
    kernel.run(frame, 0, steps);
  }

  /** The frame's state and values are the same array. */
  public void walkState(Frame frame, int steps) {
    Kernel kernel = state;
    if (kernel == null) {
      Graph graph = new Graph();
      kernel = Kernels.of(graph, step(graph, Op.STATE), true);
      state = kernel;
    }
    kernel.run(frame, 0, steps);
  }

  /** As {@link #walkState}, and the members are changes that the Jacobian moves along. */
  public void walkTangent(Frame frame, int steps) {
    Kernel kernel = tangent;
    if (kernel == null) {
      Graph graph = new Graph();
      List<Store> stores = new ArrayList<>(step(graph, Op.STATE));
      for (Store store : List.copyOf(stores)) {
        stores.add(
            new Store(Store.Target.ROW, store.place(), Equations.change(graph, store.node())));
      }
      kernel = Kernels.of(graph, stores, true);
      tangent = kernel;
    }
    kernel.run(frame, 0, steps);
  }

  private List<Store> step(Graph graph, Op source) {
    Store.Target target = source == Op.MEMBER ? Store.Target.ROW : Store.Target.VALUE;
    int dt = graph.leaf(Op.STEP, Place.NONE);
    List<Store> stores = new ArrayList<>();
    for (Formula rate : formulas) {
      Place place = Place.fixed(stores.size());
      int change = graph.apply(Op.MULTIPLY, dt, graph.insert(rate, source));
      stores.add(new Store(target, place, graph.apply(Op.ADD, graph.leaf(source, place), change)));
    }
    return stores;
  }
}
