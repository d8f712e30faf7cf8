package org.spindrift.model;

import java.util.OptionalDouble;

/** A model whose components are clipped to their bounds, after each noise and each analysis. */
public record BoundedModel(Model base, Bounds bounds) implements Model {
  @Override
  public int dimension() {
    return base.dimension();
  }

  @Override
  public OptionalDouble step() {
    return base.step();
  }

  @Override
  public Transition transition(double start, double gap) {
    return base.transition(start, gap).within(bounds);
  }
}
