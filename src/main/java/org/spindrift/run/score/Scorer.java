package org.spindrift.run.score;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.numbers.gamma.Erfc;
import org.spindrift.blocks.Blocks;
import org.spindrift.blocks.ReductionTree;
import org.spindrift.math.kernel.ColumnSort;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.statistics.Moments;
import org.spindrift.method.ComponentEstimate;
import org.spindrift.method.MemberEstimate;

/**
 * Scores an estimate of a run of components against their truth, where that estimate lives.
 *
 * @param truth empty for real data
 * @param end components from this one on are parameters that augment the state, and are not scored
 */
public record Scorer(Moments moments, double[] truth, int end) {
  /** Up to this many equal members, the histogram has a bin for each rank. */
  private static final int MOST_RANKS = 100;

  private static final int PROBABILITY_BINS = 20;

  /** Takes one pass over the members, in which the method finds its moments too. */
  public static Scores score(MemberEstimate estimate, double[] truth, int dimension) {
    if (truth.length == 0) {
      return new Scorer(estimate.moments(), truth, dimension).scores(0, truth, 0);
    }
    Blocks.Mapper<MemberEstimate.Block, CrpsSums> misses =
        (i, own) -> CrpsSums.of(truth, own.states(), own.weights().relative(), own.weights().sum());
    CrpsSums.Totals totals = estimate.reduce(misses, CrpsSums::merge).totals();
    Scorer scorer = new Scorer(estimate.moments(), truth, dimension);
    int members = estimate.equalMembers();
    return members > 0
        ? scorer.ranked(totals.crps(), Vectors.affine(totals.below(), members, 0), members)
        : scorer.scores(totals.crps(), totals.below(), PROBABILITY_BINS);
  }

  /** Scores one block of a {@link ComponentEstimate} of a state with this dimension. */
  public static Scores score(
      ComponentEstimate.Form form, List<ComponentEstimate.Part> parts, Truth truth, int dimension) {
    return parts.size() == 1
        ? score(form, parts.get(0), truth, dimension)
        : ReductionTree.reduce(
            parts.stream().map(part -> score(form, part, truth, dimension)).toList(), Scores::plus);
  }

  private static Scores score(
      ComponentEstimate.Form form, ComponentEstimate.Part part, Truth all, int dimension) {
    double[] mean = part.moments().mean();
    double[] truth = all.of(part.first(), mean.length);
    int end = Math.max(0, dimension - part.first());
    Scorer scorer = new Scorer(part.moments(), truth, end);
    return switch (form) {
      case POINT -> new Scorer(new Moments(mean, new double[mean.length]), truth, end).point();
      case NORMAL -> scorer.normal();
      case CATEGORICAL -> scorer.weighted(Rows.identity(mean.length), mean, 1);
      case ENSEMBLE -> scorer.ensemble(part.members());
      case PARTICLES -> scorer.weighted(part.members(), part.weights(), part.totalWeight());
    };
  }

  /** The CRPS of a point is its absolute error. */
  private Scores point() {
    Scores sure = normal();
    return new Scores(sure.isFinite(), Double.NaN, sure.squaredError(), sure.crps(), new int[0]);
  }

  /** The closed form of Gneiting and Raftery (2007). */
  private Scores normal() {
    double crps = 0;
    double[] below = new double[truth.length];
    for (int i = 0; i < truth.length; i++) {
      double error = truth[i] - moments.mean()[i];
      double deviation = Math.sqrt(moments.variance()[i]);
      double z = error == 0 ? 0 : error / deviation;
      below[i] = 0.5 * Erfc.value(-z / Math.sqrt(2));
      crps +=
          error * (2 * below[i] - 1)
              + deviation * (Math.sqrt(2) * Math.exp(-z * z / 2) - 1) / Math.sqrt(Math.PI);
    }
    return scores(crps, below, PROBABILITY_BINS);
  }

  private Scores weighted(double[][] particles, double[] weights, double totalWeight) {
    CrpsSums.Totals totals = CrpsSums.of(truth, particles, weights, totalWeight).totals();
    return scores(totals.crps(), totals.below(), PROBABILITY_BINS);
  }

  /**
   * The exact CRPS of members laid out as {@code [member][component]}. Once each component is
   * sorted, member j of N has the weight 2j + 1 − N in the mean absolute difference.
   */
  private Scores ensemble(double[][] members) {
    int count = members.length;
    double[] ranks = new double[truth.length];
    double crps = 0;
    if (truth.length > 0) {
      double[][] errors = Rows.each(members, this::errors);
      ColumnSort.sort(errors);
      for (int j = 0; j < count; j++) {
        crps += addMember(errors[j], (2.0 * j + 1 - count) / count, ranks) / count;
      }
    }
    return ranked(crps, ranks, count);
  }

  /** Counts the errors below zero in {@code ranks}, and sums |error| − weight × error. */
  private static double addMember(double[] errors, double weight, double[] ranks) {
    double sum = 0;
    for (int i = 0; i < errors.length; i++) {
      sum += Math.abs(errors[i]) - weight * errors[i];
      ranks[i] += (double) (Double.doubleToRawLongBits(errors[i]) >>> 63);
    }
    return sum;
  }

  private Scores ranked(double crps, double[] ranks, int members) {
    double[] below = Vectors.affine(ranks, 1.0 / (members + 1), 0.5 / (members + 1));
    return scores(crps, below, members <= MOST_RANKS ? members + 1 : PROBABILITY_BINS);
  }

  private double[] errors(double[] estimate) {
    double[] errors = new double[truth.length];
    Vectors.combine(errors, estimate, -1, truth);
    return errors;
  }

  /** {@code below} has each component's probability of lying below its truth. */
  private Scores scores(double crps, double[] below, int bins) {
    double[] variances = moments.variance();
    double spread = Vectors.sum(variances.length > end ? Arrays.copyOf(variances, end) : variances);
    if (truth.length == 0 && end > 0) {
      return new Scores(moments.isFinite(), spread, Double.NaN, Double.NaN, new int[0]);
    }
    int[] ranks = new int[bins];
    for (double probability : below) {
      ranks[Math.min(bins - 1, (int) (probability * bins))]++;
    }
    double[] errors = errors(moments.mean());
    double squared = Vectors.dot(errors, errors);
    return new Scores(moments.isFinite() && Double.isFinite(squared), spread, squared, crps, ranks);
  }
}
