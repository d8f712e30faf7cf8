package org.spindrift.experiment;

import java.util.Arrays;
import java.util.BitSet;

/**
 * Observations from files: a cycle for each time at which any sensor has a row. Value i of cycle c
 * has the place (c − 1) × width + i, and each cycle holds every sensor's values in turn.
 *
 * @param timestamps microseconds since 1970 where the times are dates, and otherwise empty
 * @param values NaN for what is missing
 * @param variances each value's own error variance, or NaN for its sensor's; empty if none has one
 * @param withheld the places that no method may see
 */
public record Series(
    double start,
    double[] times,
    long[] timestamps,
    double[] values,
    double[] variances,
    BitSet withheld)
    implements Schedule {
  @Override
  public int trajectories() {
    return 1;
  }

  @Override
  public int cycles() {
    return times.length;
  }

  @Override
  public int burnIn() {
    return 0;
  }

  @Override
  public double time(int cycle) {
    return cycle == 0 ? start : times[cycle - 1];
  }

  @Override
  public double gap(int cycle) {
    return time(cycle) - time(cycle - 1);
  }

  public int width() {
    return values.length / times.length;
  }

  /** A new array of one cycle's values, withheld ones included. */
  public double[] row(int cycle) {
    return Arrays.copyOfRange(values, (cycle - 1) * width(), cycle * width());
  }
}
