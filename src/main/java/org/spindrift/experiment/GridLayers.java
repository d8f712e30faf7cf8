package org.spindrift.experiment;

import java.io.Serializable;
import java.util.List;
import org.spindrift.math.statistics.Moments;

/**
 * The fields and levels of a gridded state, by which a twin is scored.
 *
 * @param levels their coordinates; empty if there are none
 * @param slots for each component, (cell × fields + field) × levels + level
 */
public record GridLayers(List<String> fields, double[] levels, int[] slots)
    implements Serializable {
  /** The sums kept for each layer: of ones, errors, squared errors and variances. */
  public static final int SUMS = 4;

  /** The number of levels. */
  public int depth() {
    return Math.max(1, levels.length);
  }

  /** The number of layers: one for each level of each field. */
  public int count() {
    return fields.size() * depth();
  }

  /** The sums of each layer in turn, over a block of components that begins at {@code first}. */
  public double[] sums(int first, Moments moments, double[] truth) {
    double[] sums = new double[SUMS * count()];
    for (int i = 0; i < moments.mean().length; i++) {
      int at = SUMS * (slots[first + i] % count());
      double error = moments.mean()[i] - truth[i];
      sums[at]++;
      sums[at + 1] += error;
      sums[at + 2] += error * error;
      sums[at + 3] += moments.variance()[i];
    }
    return sums;
  }
}
