package org.spindrift.math;

import java.io.Serializable;
import java.util.Arrays;

/** The rising times of a table's rows. Each row is in force from its time until the next. */
public record Timeline(double[] times) implements Serializable {
  /** Rounding may leave a step's time short of a row's by this fraction of the interval. */
  private static final double TOLERANCE = 1e-9;

  /**
   * The share of a model's step by which a time may miss it, if it was written with few decimals.
   */
  private static final double STEP_TOLERANCE = 1e-4;

  /** How near to the start or the end of a step a row must be to count as lying there. */
  public static double slack(double time, double dt) {
    return STEP_TOLERANCE * dt + 4 * Math.ulp(time);
  }

  /** For steps of this length: a row applies to a step that begins just before it. */
  public Timeline forSteps(double dt) {
    return new Timeline(Arrays.stream(times).map(time -> time - slack(time, dt)).toArray());
  }

  /** The row that applies at a time. Before the first row's time, that is the first. */
  public int row(double time) {
    int found = Arrays.binarySearch(times, time);
    if (found >= 0) {
      return found;
    }
    int next = -found - 1;
    if (next == 0 || next == times.length) {
      return Math.max(0, next - 1);
    }
    double tolerance = TOLERANCE * (times[next] - times[next - 1]) + 4 * Math.ulp(time);
    return times[next] - time <= tolerance ? next : next - 1;
  }
}
