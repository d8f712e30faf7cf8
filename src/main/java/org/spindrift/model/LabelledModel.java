package org.spindrift.model;

import java.util.OptionalDouble;

/**
 * A model whose components have their own names, units or bounds. States are clipped to the bounds
 * after each step, with its noise, and after each analysis.
 */
public record LabelledModel(Model base, Labels labels, Bounds bounds) implements Model {
  /** The model without its labels, unless bounds make it differ from its base. */
  public static Model strip(Model model) {
    return model instanceof LabelledModel labelled && labelled.bounds.isEmpty()
        ? labelled.base
        : model;
  }

  @Override
  public int dimension() {
    return base.dimension();
  }

  @Override
  public boolean isLinear() {
    return bounds.isEmpty() && base.isLinear();
  }

  @Override
  public OptionalDouble step() {
    return base.step();
  }

  @Override
  public Transition transition(double start, double gap) {
    Transition transition = base.transition(start, gap);
    return bounds.isEmpty() ? transition : transition.withBounds(bounds);
  }
}
