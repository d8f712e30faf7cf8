package org.spindrift.model;

import java.io.Serializable;
import java.util.OptionalDouble;

/** How a hidden state evolves in time: its dynamics and its noise. */
public interface Model extends Serializable {
  int dimension();

  /** Whether the model is linear, with additive Gaussian noise. */
  default boolean isLinear() {
    return false;
  }

  /** Every gap must be a whole number of these steps; empty for a model in continuous time. */
  default OptionalDouble step() {
    return OptionalDouble.empty();
  }

  /** The transition over a positive {@code gap} of time from {@code start}. */
  Transition transition(double start, double gap);

  default Bounds bounds() {
    return Bounds.NONE;
  }

  default Labels labels() {
    return Labels.numbered(dimension());
  }
}
