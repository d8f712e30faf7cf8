package org.spindrift.experiment.estimate;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.spindrift.experiment.estimate.FreeParameter.Form;
import org.spindrift.experiment.estimate.FreeParameter.Range;

/** Decides which entries of a key are learnt. */
final class FreeEntries {
  private FreeEntries() {}

  /**
   * The entries that are named. A 0 among variances or probabilities stays, unless it is a
   * covariance that is named alone, or lies in a {@link #isUncorrelatedStart}.
   *
   * @param selections the indices of each named part: none for the whole key, a row, or an entry
   */
  static boolean[][] of(Form form, Range range, double[][] value, List<int[]> selections) {
    boolean[][] free = new boolean[value.length][value[0].length];
    for (int[] indices : selections) {
      boolean takesZeros =
          range == Range.ANY
              || (range == Range.COVARIANCE
                  && (indices.length == 2 || (indices.length == 0 && isUncorrelatedStart(value))));
      for (int i = 0; i < value.length; i++) {
        for (int j = 0; j < value[i].length; j++) {
          int[] at = form == Form.ROWS ? new int[] {i, j} : new int[] {j};
          boolean isNamed = Arrays.equals(indices, 0, indices.length, at, 0, indices.length);
          free[i][j] |= isNamed && (takesZeros || value[i][j] != 0);
          if (range == Range.COVARIANCE && free[i][j]) {
            free[j][i] = true;
          }
        }
      }
    }
    for (int i = 0; i < value.length && range == Range.PROBABILITIES; i++) {
      leaveOneToFollow(free[i], value[i], i);
    }
    return free;
  }

  /**
   * Whether full rows hold positive variances and no covariance. That is the usual start for
   * learning a whole matrix, and a list is the way to learn only its diagonal.
   */
  static boolean isUncorrelatedStart(double[][] rows) {
    return IntStream.range(0, rows.length)
        .allMatch(i -> rows[i][i] > 0 && Arrays.stream(rows[i]).filter(x -> x != 0).count() == 1);
  }

  /** A row sums to 1, so one of its entries follows from the others: the diagonal, or the last. */
  private static void leaveOneToFollow(boolean[] free, double[] row, int diagonal) {
    int[] positive = IntStream.range(0, row.length).filter(j -> row[j] != 0).toArray();
    if (positive.length > 0 && Arrays.stream(positive).allMatch(j -> free[j])) {
      free[row[diagonal] != 0 ? diagonal : positive[positive.length - 1]] = false;
    }
  }
}
