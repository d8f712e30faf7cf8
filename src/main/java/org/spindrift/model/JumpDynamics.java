package org.spindrift.model;

/** Purely random dynamics: {@link #addNoise} makes the whole move, and the step does nothing. */
public interface JumpDynamics extends Dynamics {

  @Override
  default boolean isRandom() {
    return true;
  }

  @Override
  default Stepper stepper(Layout layout) {
    return (rows, time) -> {};
  }
}
