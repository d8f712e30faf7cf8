package org.spindrift.method;

import java.io.Serializable;
import java.util.Arrays;
import org.apache.commons.numbers.gamma.Erfc;
import org.spindrift.math.kernel.ColumnSort;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.statistics.Moments;

/**
 * Scores an analysis against a truth that it keeps to itself. A method carries it to where the
 * members are, so that scoring needs no pass of its own.
 */
public final class Verifier implements Serializable {
  /** For real data. */
  public static final Verifier BLIND = new Verifier(new double[0]);

  /** Up to this many equal members, the histogram has a bin for each rank. */
  private static final int MOST_RANKS = 100;

  private static final int PROBABILITY_BINS = 20;

  private final double[] truth;

  /** Components from this one on are not the state's, and count in no score. */
  private final int end;

  public Verifier(double[] truth) {
    this(truth, Integer.MAX_VALUE);
  }

  private Verifier(double[] truth, int end) {
    this.truth = truth;
    this.end = end;
  }

  /** For a state of this dimension that is followed by other quantities. */
  public Verifier upTo(int dimension) {
    return new Verifier(truth, dimension);
  }

  public Verifier slice(int from, int to) {
    return new Verifier(
        Arrays.copyOfRange(truth, Math.min(from, truth.length), Math.min(to, truth.length)),
        Math.max(0, end - from));
  }

  /** Scores an estimate that has no variance. Its CRPS is its absolute error. */
  public Scores judgePoint(double[] analysis) {
    Scores sure = judge(new Moments(analysis, new double[analysis.length]));
    return new Scores(sure.isFinite(), Double.NaN, sure.squaredError(), sure.crps(), new int[0]);
  }

  /** Of weighted members laid out as {@code [component][member]}. */
  public CrpsSums measure(double[][] members, double[] weights, double totalWeight) {
    return CrpsSums.of(truth, members, weights, totalWeight);
  }

  /** Scores a normal law, by the closed form of Gneiting and Raftery. */
  public Scores judge(Moments analysis) {
    double crps = 0;
    double[] below = new double[truth.length];
    for (int i = 0; i < truth.length; i++) {
      double error = truth[i] - analysis.mean()[i];
      double deviation = Math.sqrt(analysis.variance()[i]);
      double z = error == 0 ? 0 : error / deviation;
      below[i] = 0.5 * Erfc.value(-z / Math.sqrt(2));
      crps +=
          error * (2 * below[i] - 1)
              + deviation * (Math.sqrt(2) * Math.exp(-z * z / 2) - 1) / Math.sqrt(Math.PI);
    }
    return scores(analysis, crps, below, PROBABILITY_BINS);
  }

  /** Scores weighted particles. */
  public Scores judge(Moments analysis, CrpsSums misses) {
    CrpsSums.Totals totals = misses.totals();
    return scores(analysis, totals.crps(), totals.below(), PROBABILITY_BINS);
  }

  /** Scores {@code members} members of equal weight. */
  public Scores judge(Moments analysis, CrpsSums misses, int members) {
    CrpsSums.Totals totals = misses.totals();
    return ranked(analysis, totals.crps(), Vectors.affine(totals.below(), members, 0), members);
  }

  /**
   * Scores a whole ensemble laid out as {@code [member][component]}, exactly. Sorted by a network
   * of comparisons across all components at once, member j of N weighs 2j + 1 − N in the mean
   * difference.
   */
  public Scores judgeTile(Moments analysis, double[][] members) {
    int count = members.length;
    double[] ranks = new double[truth.length];
    double crps = 0;
    if (truth.length > 0) {
      double[][] misses = Rows.each(members, this::errors);
      ColumnSort.sort(misses);
      for (int j = 0; j < count; j++) {
        crps += tally(misses[j], (2.0 * j + 1 - count) / count, ranks) / count;
      }
    }
    return ranked(analysis, crps, ranks, count);
  }

  /** Counts the misses below the truth, and sums |miss| − weight × miss. */
  private static double tally(double[] misses, double weight, double[] ranks) {
    double sum = 0;
    for (int i = 0; i < misses.length; i++) {
      sum += Math.abs(misses[i]) - weight * misses[i];
      ranks[i] += (double) (Double.doubleToRawLongBits(misses[i]) >>> 63);
    }
    return sum;
  }

  private Scores ranked(Moments analysis, double crps, double[] ranks, int members) {
    double[] below = Vectors.affine(ranks, 1.0 / (members + 1), 0.5 / (members + 1));
    return scores(analysis, crps, below, members <= MOST_RANKS ? members + 1 : PROBABILITY_BINS);
  }

  private double[] errors(double[] estimate) {
    double[] errors = new double[truth.length];
    Vectors.combine(errors, estimate, -1, truth);
    return errors;
  }

  private Scores scores(Moments analysis, double crps, double[] below, int bins) {
    double[] variances = analysis.variance();
    double variance =
        Vectors.sum(variances.length > end ? Arrays.copyOf(variances, end) : variances);
    if (truth.length == 0 && end > 0) {
      return new Scores(analysis.isFinite(), variance, Double.NaN, Double.NaN, new int[0]);
    }
    int[] ranks = new int[bins];
    for (double probability : below) {
      ranks[Math.min(bins - 1, (int) (probability * bins))]++;
    }
    double[] errors = errors(analysis.mean());
    double squared = Vectors.dot(errors, errors);
    return new Scores(
        analysis.isFinite() && Double.isFinite(squared), variance, squared, crps, ranks);
  }
}
