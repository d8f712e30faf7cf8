package org.spindrift.model;

import java.io.Serializable;
import java.util.OptionalDouble;

/** The law of a hidden state's movement. */
public interface Model extends Serializable {
  int dimension();

  boolean isLinear();

  /** Every gap must be a whole number of these steps; empty for a model in continuous time. */
  OptionalDouble step();

  /** The movement over a positive {@code gap} of time from {@code start}. */
  Transition transition(double start, double gap);

  default Bounds bounds() {
    return Bounds.NONE;
  }

  default Labels labels() {
    return Labels.plain(dimension());
  }
}
