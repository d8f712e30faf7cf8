package org.spindrift.model;

import java.util.OptionalDouble;

/** A model whose components are clipped to their bounds, after each noise and each analysis. */
public record BoundedModel(Model free, Bounds bounds) implements Model {
  @Override
  public int dimension() {
    return free.dimension();
  }

  @Override
  public boolean isLinear() {
    return false;
  }

  @Override
  public OptionalDouble step() {
    return free.step();
  }

  @Override
  public Transition transition(double start, double gap) {
    return free.transition(start, gap).within(bounds);
  }
}
