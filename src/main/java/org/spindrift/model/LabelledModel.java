package org.spindrift.model;

import java.util.OptionalDouble;

/** A model whose components have names or units of their own. */
public record LabelledModel(Model plain, Labels labels) implements Model {
  /** The model without its labels, if it has any. */
  public static Model strip(Model model) {
    return model instanceof LabelledModel named ? named.plain : model;
  }

  @Override
  public int dimension() {
    return plain.dimension();
  }

  @Override
  public boolean isLinear() {
    return plain.isLinear();
  }

  @Override
  public OptionalDouble step() {
    return plain.step();
  }

  @Override
  public Transition transition(double start, double gap) {
    return plain.transition(start, gap);
  }

  @Override
  public Bounds bounds() {
    return plain.bounds();
  }
}
