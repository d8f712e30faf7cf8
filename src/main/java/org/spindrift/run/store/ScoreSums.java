package org.spindrift.run.store;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.spindrift.math.kernel.Vectors;

/**
 * The running sums of one run. They are added cycle by cycle, so a checkpoint changes no bit. Only
 * the run that owns a tally writes to its arrays.
 *
 * @param sums one for each {@link Sum}
 * @param skill {@link #SKILL_SUMS} for each stage of each sensor; empty if nothing is withheld
 * @param riders the last means, and then variances, of the keys that ride in the state
 */
public record ScoreSums(double[] sums, double[] ranks, double[] skill, double[] riders)
    implements Serializable {
  /** The count, and the sums of the error, of its square, and of being within the 95% interval. */
  public static final int SKILL_SUMS = 4;

  public static final ScoreSums EMPTY =
      new ScoreSums(new double[Sum.values().length], new double[0], new double[0], new double[0]);

  /** The places are part of the checkpoints' format: add to them, but change none. */
  public enum Sum {
    SCORED(0),
    SQUARED_ERROR(1),
    RMSE(2),
    SPREAD(3),
    CRPS(4),
    LOG_LIKELIHOOD(5),
    SMOOTHED(6),
    SMOOTHED_SCORED(7),
    SMOOTHED_SQUARED_ERROR(8),
    SMOOTHED_RMSE(9),
    REFERENCE_ERROR(10),
    /** Not a sum: the first component's last mean, less the reference's. */
    LAST_DEPARTURE(11),
    REJECTED(12),
    UNCONVERGED(13),
    /** Not a sum either. */
    LAST_ANCESTORS(14),
    /** The cycles in which both the run and its reference had an analysis. */
    COMPARED(15),
    WINDOWS(16);

    private final int place;

    Sum(int place) {
      this.place = place;
    }
  }

  public double get(Sum sum) {
    return sums[sum.place];
  }

  public void set(Sum sum, double value) {
    sums[sum.place] = value;
  }

  public void add(Sum sum, double value) {
    sums[sum.place] += value;
  }

  /** A copy, with room for at least so many ranks, sums of skill and riders' moments. */
  public ScoreSums grown(int bins, int skills, int moments) {
    return new ScoreSums(
        Arrays.copyOf(sums, Sum.values().length),
        Arrays.copyOf(ranks, Math.max(bins, ranks.length)),
        Arrays.copyOf(skill, Math.max(skills, skill.length)),
        Arrays.copyOf(riders, Math.max(moments, riders.length)));
  }

  public ScoreSums plus(ScoreSums other) {
    ScoreSums total = grown(other.ranks.length, other.skill.length, other.riders.length);
    ScoreSums more = other.grown(ranks.length, skill.length, riders.length);
    Vectors.addScaled(total.sums, 1, more.sums);
    Vectors.addScaled(total.ranks, 1, more.ranks);
    Vectors.addScaled(total.skill, 1, more.skill);
    Vectors.addScaled(total.riders, 1, more.riders);
    return total;
  }

  void write(DataOutputStream out) throws IOException {
    for (double[] numbers : List.of(sums, ranks, skill, riders)) {
      CheckpointEnvelope.writeNumbers(out, numbers);
    }
  }

  static ScoreSums read(DataInputStream in) throws IOException {
    return new ScoreSums(
            CheckpointEnvelope.readNumbers(in),
            CheckpointEnvelope.readNumbers(in),
            CheckpointEnvelope.readNumbers(in),
            CheckpointEnvelope.readNumbers(in))
        .grown(0, 0, 0);
  }
}
