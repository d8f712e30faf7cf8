package org.spindrift.run.store;

import java.io.Serializable;
import java.util.Arrays;
import org.spindrift.math.kernel.Vectors;

/**
 * The running sums of one run. They are added cycle by cycle, so a checkpoint changes no bit. Only
 * the run that owns them writes to the arrays.
 *
 * @param sums one for each {@link Sum}
 * @param skill four sums for each stage of each sensor; empty if nothing is withheld
 * @param parameterMoments the last means, and then variances, of the parameters in the state
 */
public record ScoreSums(double[] sums, double[] ranks, double[] skill, double[] parameterMoments)
    implements Serializable {

  public static final ScoreSums EMPTY =
      new ScoreSums(new double[Sum.values().length], new double[0], new double[0], new double[0]);

  /** The indices are part of the checkpoints' format: add to them, but change none. */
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
    LAST_REFERENCE_DIFFERENCE(11),
    REJECTED(12),
    UNCONVERGED(13),
    /** Not a sum: the number of distinct ancestors in the last cycle. */
    LAST_ANCESTORS(14),
    /** The cycles in which both the run and its reference had an analysis. */
    COMPARED(15),
    WINDOWS(16);

    private final int index;

    Sum(int index) {
      this.index = index;
    }
  }

  /** Copies the sums, of which an earlier release may have stored fewer. */
  public ScoreSums {
    sums = Arrays.copyOf(sums, Sum.values().length);
  }

  public double get(Sum sum) {
    return sums[sum.index];
  }

  public void set(Sum sum, double value) {
    sums[sum.index] = value;
  }

  public void add(Sum sum, double value) {
    sums[sum.index] += value;
  }

  public ScoreSums plus(ScoreSums other) {
    return new ScoreSums(
        plus(sums, other.sums),
        plus(ranks, other.ranks),
        plus(skill, other.skill),
        plus(parameterMoments, other.parameterMoments));
  }

  private static double[] plus(double[] a, double[] b) {
    int length = Math.max(a.length, b.length);
    return Vectors.plus(Arrays.copyOf(a, length), 1, Arrays.copyOf(b, length));
  }
}
