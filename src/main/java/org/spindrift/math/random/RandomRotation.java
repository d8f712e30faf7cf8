package org.spindrift.math.random;

import java.util.Arrays;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;

/** Random orthogonal transforms of an ensemble that preserve its mean. */
public final class RandomRotation {
  private RandomRotation() {}

  /** Uniformly random orthonormal rows that each sum to zero; at most {@code members − 1} exist. */
  public static double[][] centredRows(int count, int members, RandomStream random) {
    double[][] rows = Rows.zeros(count, members);
    for (int k = 0; k < count; k++) {
      random.addNormals(rows[k], 1);
      double before = Vectors.dot(rows[k], rows[k]);
      double after = orthogonalise(rows, k);
      // After heavy cancellation the rounding error is large, and later rows would amplify it.
      if (after < before / 8) {
        after = orthogonalise(rows, k);
      }
      Vectors.rescale(rows[k], 1 / Math.sqrt(after), 0);
    }
    return rows;
  }

  /** Projects the mean and the earlier rows out of row k, and returns its squared length. */
  private static double orthogonalise(double[][] rows, int k) {
    double[] row = rows[k];
    double[] weights = new double[k];
    Arrays.setAll(weights, earlier -> -Vectors.dot(row, rows[earlier]));
    Rows.addCombination(row, weights, rows);
    Vectors.rescale(row, 1, -Vectors.sum(row) / row.length);
    return Vectors.dot(row, row);
  }

  /**
   * A uniformly random rotation of anomalies, which keeps their zero mean and their covariance. It
   * maps the rows of the Helmert matrix to random centred rows.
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
