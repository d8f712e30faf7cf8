package org.spindrift.method.particle;

import java.util.Arrays;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.random.RandomStream;

/** Resampling among weights that are all at hand. Weights need not sum to 1. */
final class AncestorIndices {
  private AncestorIndices() {}

  /** In rising order. */
  static int[] systematic(double[] weights, int count, RandomStream random) {
    return at(Vectors.filled(count, random.nextDouble()), weights);
  }

  /** In rising order. */
  static int[] stratified(double[] weights, int count, RandomStream random) {
    return at(random.doubles(count).toArray(), weights);
  }

  /** Point k lies {@code offsets[k]} into the k-th of equal parts of the weights. */
  private static int[] at(double[] offsets, double[] weights) {
    int[] picks = new int[offsets.length];
    double scale = Vectors.sum(weights) / offsets.length;
    int last = lastAlive(weights);
    double reach = weights[0];
    for (int k = 0, j = 0; k < picks.length; k++) {
      while (j < last && reach <= (k + offsets[k]) * scale) {
        reach += weights[++j];
      }
      picks[k] = j;
    }
    return picks;
  }

  /** The same picks, with every survivor in its own place, and the copies in the vacant ones. */
  static int[] inPlace(int[] rising) {
    int[] placed = new int[rising.length];
    Arrays.fill(placed, -1);
    for (int pick : rising) {
      placed[pick] = pick;
    }
    for (int k = 1, vacant = 0; k < rising.length; k++) {
      if (rising[k] == rising[k - 1]) {
        while (placed[vacant] >= 0) {
          vacant++;
        }
        placed[vacant] = rising[k];
      }
    }
    return placed;
  }

  /** Uniform numbers, one in each of {@code count} equal parts of [0, 1), in random order. */
  static double[] spread(int count, RandomStream random) {
    double[] points = new double[count];
    for (int k = 0; k < count; k++) {
      int other = random.nextInt(k + 1);
      points[k] = points[other];
      points[other] = (k + random.nextDouble()) / count;
    }
    return points;
  }

  static double[] gather(double[] row, int[] picks) {
    return gather(row, picks, new double[picks.length], 0);
  }

  /** Writes into {@code target}, from {@code offset} on. */
  static double[] gather(double[] row, int[] picks, double[] target, int offset) {
    for (int k = 0; k < picks.length; k++) {
      target[offset + k] = row[picks[k]];
    }
    return target;
  }

  static double[][] gather(double[][] rows, int[] picks) {
    return Rows.each(rows, row -> gather(row, picks));
  }

  /** The last entry with any weight. It takes what rounding leaves, so a dead one never does. */
  static int lastAlive(double[] weights) {
    int last = weights.length - 1;
    while (last > 0 && weights[last] == 0) {
      last--;
    }
    return last;
  }
}
