package org.spindrift.model;

import java.util.OptionalDouble;
import org.spindrift.math.Limits;

/** A model whose components are clipped to their bounds, after each noise and each analysis. */
public record Bounded(Model free, Limits limits) implements Model {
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
    return free.transition(start, gap).within(limits);
  }
}
