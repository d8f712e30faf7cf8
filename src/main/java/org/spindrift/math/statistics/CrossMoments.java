package org.spindrift.math.statistics;

import java.io.Serializable;
import java.util.Arrays;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;

/** The means and cross-covariances of two sets of quantities over the same weighted members. */
public record CrossMoments(double[] rowMean, double[] columnMean, double[][] covariance)
    implements Serializable {

  /** If rows and columns are the same array, the covariance is symmetric to the bit. */
  public static CrossMoments of(
      double[][] rows, double[][] columns, double[] weights, double totalWeight) {
    boolean isSymmetric = rows == columns;
    boolean hasUnitWeights = Arrays.equals(weights, Vectors.ones(weights.length));
    double[] columnMean = new double[columns.length];
    double[][] centred = new double[columns.length][];
    for (int j = 0; j < columns.length; j++) {
      columnMean[j] = meanOf(columns[j], weights, totalWeight);
      centred[j] = Vectors.affine(columns[j], 1, -columnMean[j]);
    }
    double[][] weighted =
        hasUnitWeights ? centred : Rows.each(centred, c -> Vectors.times(c, weights));
    double[] rowMean = new double[rows.length];
    double[][] covariance = Rows.zeros(rows.length, columns.length);
    for (int i = 0; i < rows.length; i++) {
      rowMean[i] = isSymmetric ? columnMean[i] : meanOf(rows[i], weights, totalWeight);
      double[] row = isSymmetric ? centred[i] : Vectors.affine(rows[i], 1, -rowMean[i]);
      for (int j = 0; j < columns.length; j++) {
        covariance[i][j] =
            isSymmetric && j < i ? covariance[j][i] : Vectors.dot(row, weighted[j]) / totalWeight;
      }
    }
    return new CrossMoments(rowMean, columnMean, covariance);
  }

  /** Exact if all values are equal, so that a constant gets no variance from rounding. */
  private static double meanOf(double[] values, double[] weights, double totalWeight) {
    for (double value : values) {
      if (value != values[0]) {
        return Vectors.dot(values, weights) / totalWeight;
      }
    }
    return values[0];
  }

  public CrossMoments merge(CrossMoments other, Shares shares) {
    if (shares.first() == 0 || shares.second() == 0) {
      return shares.first() == 0 ? other : this;
    }
    double[][] merged = Rows.zeros(rowMean.length, columnMean.length);
    for (int i = 0; i < rowMean.length; i++) {
      double rowStep = other.rowMean[i] - rowMean[i];
      for (int j = 0; j < columnMean.length; j++) {
        double columnStep = other.columnMean[j] - columnMean[j];
        merged[i][j] =
            shares.mixCovariances(covariance[i][j], other.covariance[i][j], rowStep, columnStep);
      }
    }
    return new CrossMoments(
        shares.mix(rowMean, other.rowMean), shares.mix(columnMean, other.columnMean), merged);
  }

  /** The means and variances, if rows and columns are the same quantities. */
  public Moments diagonal() {
    double[] variance = new double[rowMean.length];
    Arrays.setAll(variance, i -> covariance[i][i]);
    return new Moments(rowMean, variance);
  }

  /** A new matrix of the covariances times a factor. */
  public double[][] times(double factor) {
    return Rows.each(covariance, row -> Vectors.affine(row, factor, 0));
  }
}
