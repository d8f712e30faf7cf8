package org.spindrift.model;

/** Dynamics that are all in {@link #shake}, with no deterministic step. */
interface Jumping extends Dynamics {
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
