package org.spindrift.method.particle;

import java.io.Serializable;
import java.util.Arrays;
import org.spindrift.method.LogWeights;

/**
 * Systematic and stratified resampling. The weights, scaled to sum to N, lie end to end on [0, N),
 * and point k lies at k + offset(k). A block needs only to know where its own weights begin.
 */
record SystematicResampling(double[] starts, int[] counts, int members, Offsets offsets)
    implements Resampling.Offspring {

  /** Numbers in [0, 1). */
  @FunctionalInterface
  interface Offsets extends Serializable {
    double of(int point);
  }

  /** Takes each block's expected number of offspring. */
  static SystematicResampling of(double[] expected, int members, Offsets offsets) {
    SystematicResampling plan =
        new SystematicResampling(
            new double[expected.length + 1], new int[expected.length], members, offsets);
    int last = AncestorIndices.lastAlive(expected);
    for (int block = 0; block <= last; block++) {
      plan.starts[block + 1] = plan.starts[block] + expected[block];
      int end = block == last ? members : plan.pointsBelow(plan.starts[block + 1]);
      plan.counts[block] = end - plan.pointsBelow(plan.starts[block]);
    }
    return plan;
  }

  private int pointsBelow(double position) {
    int whole = (int) position;
    // The sign bit says whether the next point is below too; a branch here is a coin toss.
    int next = (int) (Double.doubleToRawLongBits(offsets.of(whole) - (position - whole)) >>> 63);
    return Math.min(members, whole + next);
  }

  @Override
  public int[] ends(int block, LogWeights weights) {
    double[] relative = weights.relative();
    int[] ends = new int[relative.length];
    int last = AncestorIndices.lastAlive(relative);
    double start = starts[block];
    double scale = (starts[block + 1] - start) / weights.sum();
    int before = pointsBelow(start);
    int count = counts[block];
    double sum = 0;
    for (int j = 0; j < last; j++) {
      sum += relative[j];
      ends[j] = Math.min(count, pointsBelow(start + scale * sum) - before);
    }
    Arrays.fill(ends, last, ends.length, count);
    return ends;
  }
}
