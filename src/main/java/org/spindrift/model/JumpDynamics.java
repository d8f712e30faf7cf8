package org.spindrift.model;

/** Dynamics that are all in {@link #addNoise}, with no deterministic step. */
public interface JumpDynamics extends Dynamics {
  @Override
  default boolean isLinear() {
    return false;
  }

  @Override
  default boolean isRandom() {
    return true;
  }

  @Override
  default Stepper stepper(Layout layout) {
    return (rows, time) -> {};
  }
}
