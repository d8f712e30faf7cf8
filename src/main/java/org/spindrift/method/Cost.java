package org.spindrift.method;

import java.io.Serializable;

/**
 * A rough size of one run, for planning. It never affects a result.
 *
 * @param operations floating-point operations in a cycle
 * @param blockBytes memory that can be spread over machines
 * @param fixedBytes memory that one JVM needs whatever the execution
 * @param blocks how many parts can be worked on at once
 */
public record Cost(double operations, double blockBytes, double fixedBytes, int blocks)
    implements Serializable {
  /** What one core sustains on the vectorised kernels, to within a factor of a few. */
  private static final double OPERATIONS_PER_SECOND = 2e10;

  public double secondsPerCycle() {
    return 2e-6 + operations / OPERATIONS_PER_SECOND;
  }
}
