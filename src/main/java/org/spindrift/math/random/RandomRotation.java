package org.spindrift.math.random;

import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;

/** Random directions among the members of an ensemble that leave its mean alone. */
public final class RandomRotation {
  private RandomRotation() {}

  /** Uniformly random orthonormal rows that each sum to zero; at most {@code members − 1} exist. */
  public static double[][] centredRows(int count, int members, RandomStream random) {
    double[][] rows = Rows.zeros(count, members);
    for (int k = 0; k < count; k++) {
      random.addNormals(rows[k], 1);
      double before = Vectors.dot(rows[k], rows[k]);
      double left = orthogonalise(rows, k);
      // Where little is left, its rounding is large, and later rows would amplify that.
      if (left < before / 8) {
        left = orthogonalise(rows, k);
      }
      Vectors.rescale(rows[k], 1 / Math.sqrt(left), 0);
    }
    return rows;
  }

  /** Takes the mean and the earlier rows out of row k, and answers its squared length. */
  private static double orthogonalise(double[][] rows, int k) {
    double[] row = rows[k];
    double[] weights = new double[k];
    for (int earlier = 0; earlier < k; earlier++) {
      weights[earlier] = -Vectors.dot(row, rows[earlier]);
    }
    Rows.addCombination(row, weights, rows);
    Vectors.rescale(row, 1, -Vectors.sum(row) / row.length);
    return Vectors.dot(row, row);
  }

  /**
   * A uniformly random rotation of anomalies, which keeps their mean of zero and their covariance.
   * It takes Helmert's fixed centred rows to random ones.
   */
  public static double[][] rotation(int members, RandomStream random) {
    double[][] targets = centredRows(members - 1, members, random);
    double[][] rotation = new double[members][];
    // Helmert's row k has k + 1 equal entries, and then one that cancels them.
    double[] later = new double[members];
    for (int j = members - 1; j > 0; j--) {
      double entry = 1 / Math.sqrt(j * (j + 1.0));
      rotation[j] = Vectors.plus(later, -j * entry, targets[j - 1]);
      Vectors.addScaled(later, entry, targets[j - 1]);
    }
    rotation[0] = later;
    return rotation;
  }
}
