package org.spindrift.math;

/** One run's state is unusable. This is recorded with its cycle, and the other runs go on. */
public class DivergenceException extends RuntimeException {
  public DivergenceException(String reason) {
    super(reason);
  }
}
