package org.spindrift.math;

/**
 * A run's state is no longer finite or usable. The failure is recorded with its cycle, and the
 * other runs continue.
 */
public final class DivergenceException extends RuntimeException {
  public DivergenceException(String reason) {
    super(reason);
  }
}
