package org.spindrift.run.score;

import java.io.Serializable;
import java.util.Arrays;

/**
 * Sums over components of an analysis. Without a truth, the errors are NaN and the ranks empty.
 *
 * @param isFinite whether every mean and variance is
 * @param ranks how many true components fell in each bin of the rank histogram
 */
public record Scores(
    boolean isFinite, double variance, double squaredError, double crps, int[] ranks)
    implements Serializable {
  /** Of a cycle without an analysis. */
  public static final Scores NONE =
      new Scores(true, Double.NaN, Double.NaN, Double.NaN, new int[0]);

  public Scores plus(Scores other) {
    int[] merged = Arrays.copyOf(ranks, Math.max(ranks.length, other.ranks.length));
    for (int bin = 0; bin < other.ranks.length; bin++) {
      merged[bin] += other.ranks[bin];
    }
    return new Scores(
        isFinite && other.isFinite,
        variance + other.variance,
        squaredError + other.squaredError,
        crps + other.crps,
        merged);
  }
}
