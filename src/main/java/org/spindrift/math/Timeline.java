package org.spindrift.math;

import java.io.Serializable;
import java.util.Arrays;

/** The rising times of a table's rows. Each row is in force from its time until the next. */
public record Timeline(double[] times) implements Serializable {
  /** Rounding may leave a step's time short of a row's by this fraction of the interval. */
  private static final double TOLERANCE = 1e-9;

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
