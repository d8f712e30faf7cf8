package org.spindrift.model;

import java.util.OptionalDouble;

/** A model whose components have names or units of their own. */
public record LabelledModel(Model base, Labels labels) implements Model {
  /** The model without its labels, if it has any. */
  public static Model strip(Model model) {
    return model instanceof LabelledModel labelled ? labelled.base : model;
  }

  @Override
  public int dimension() {
    return base.dimension();
  }

  @Override
  public boolean isLinear() {
    return base.isLinear();
  }

  @Override
  public OptionalDouble step() {
    return base.step();
  }

  @Override
  public Transition transition(double start, double gap) {
    return base.transition(start, gap);
  }

  @Override
  public Bounds bounds() {
    return base.bounds();
  }
}
