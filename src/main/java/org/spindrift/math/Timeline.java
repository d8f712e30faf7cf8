package org.spindrift.math;

import java.io.Serializable;
import java.util.Arrays;

/** The rising times of a table's rows. Each row is in force from its time until the next. */
public record Timeline(double[] times) implements Serializable {
  /** A step's time, as a sum of rounded numbers, may fall short of a row by this share of a gap. */
  private static final double SLACK = 1e-9;

  /** The row in force. Before the first, that is the first. */
  public int row(double time) {
    int found = Arrays.binarySearch(times, time);
    if (found >= 0) {
      return found;
    }
    int next = -found - 1;
    if (next == 0 || next == times.length) {
      return Math.max(0, next - 1);
    }
    double slack = SLACK * (times[next] - times[next - 1]) + 4 * Math.ulp(time);
    return times[next] - time <= slack ? next : next - 1;
  }
}
