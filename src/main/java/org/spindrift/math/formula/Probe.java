package org.spindrift.math.formula;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One formula, evaluated a point at a time, as a sensor needs it. */
public final class Probe implements Serializable {
  private final Formula formula;
  private final List<Place> reads;
  private transient volatile @Nullable Kernel value;
  private transient volatile @Nullable Kernel row;
  private transient volatile @Nullable Kernel slopes;

  public Probe(Formula formula) {
    this.formula = formula;
    reads = formula.reads();
  }

  public Formula formula() {
    return formula;
  }

  public List<Place> reads() {
    return reads;
  }

  /** Sets the frame's first value. */
  public Kernel value() {
    Kernel kernel = value;
    if (kernel == null) {
      kernel = single(Op.STATE, Store.Target.VALUE);
      value = kernel;
    }
    return kernel;
  }

  /** Fills the frame's first row. */
  public Kernel row() {
    Kernel kernel = row;
    if (kernel == null) {
      kernel = single(Op.MEMBER, Store.Target.ROW);
      row = kernel;
    }
    return kernel;
  }

  /** Sets the frame's values to the derivatives by each of {@link #reads}. */
  public Kernel slopes() {
    Kernel kernel = slopes;
    if (kernel == null) {
      Graph graph = new Graph();
      List<Store> stores = new ArrayList<>();
      Slopes.of(graph, graph.insert(formula, Op.STATE))
          .forEach(
              (place, slope) ->
                  stores.add(
                      new Store(Store.Target.VALUE, Place.fixed(reads.indexOf(place)), slope)));
      kernel = Kernels.of(graph, stores, false);
      slopes = kernel;
    }
    return kernel;
  }

  private Kernel single(Op source, Store.Target target) {
    Graph graph = new Graph();
    return Kernels.of(
        graph, List.of(new Store(target, Place.fixed(0), graph.insert(formula, source))), false);
  }
}
