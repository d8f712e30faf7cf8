package org.spindrift.math.statistics;

import java.io.Serializable;
import java.util.Arrays;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;

/** The means and cross-covariances of two sets of quantities over the same weighted members. */
public record CrossMoments(double[] rowMean, double[] columnMean, double[][] covariance)
    implements Serializable {

  public static CrossMoments of(
      double[][] rows, double[][] columns, double[] weights, double totalWeight) {
    if (rows == columns) {
      return symmetric(rows, weights, totalWeight);
    }
    double[] columnMean = new double[columns.length];
    double[][] weighted = new double[columns.length][];
    for (int j = 0; j < columns.length; j++) {
      columnMean[j] = meanOf(columns[j], weights, totalWeight);
      weighted[j] = Vectors.times(Vectors.affine(columns[j], 1, -columnMean[j]), weights);
    }
    double[] rowMean = new double[rows.length];
    double[][] covariance = Rows.zeros(rows.length, columns.length);
    for (int i = 0; i < rows.length; i++) {
      rowMean[i] = meanOf(rows[i], weights, totalWeight);
      double[] centred = Vectors.affine(rows[i], 1, -rowMean[i]);
      for (int j = 0; j < columns.length; j++) {
        covariance[i][j] = Vectors.dot(centred, weighted[j]) / totalWeight;
      }
    }
    return new CrossMoments(rowMean, columnMean, covariance);
  }

  private static CrossMoments symmetric(double[][] rows, double[] weights, double totalWeight) {
    boolean hasUnitWeights = Arrays.equals(weights, Vectors.ones(weights.length));
    double[] mean = new double[rows.length];
    double[][] centred = new double[rows.length][];
    double[][] covariance = Rows.zeros(rows.length, rows.length);
    for (int i = 0; i < rows.length; i++) {
      mean[i] = meanOf(rows[i], weights, totalWeight);
      centred[i] = Vectors.affine(rows[i], 1, -mean[i]);
      double[] weighted = hasUnitWeights ? centred[i] : Vectors.times(centred[i], weights);
      for (int j = 0; j <= i; j++) {
        covariance[i][j] = Vectors.dot(centred[j], weighted) / totalWeight;
        covariance[j][i] = covariance[i][j];
      }
    }
    return new CrossMoments(mean, mean, covariance);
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
      for (int j = 0; j < columnMean.length; j++) {
        merged[i][j] =
            shares.mixCovariances(
                covariance[i][j],
                other.covariance[i][j],
                other.rowMean[i] - rowMean[i],
                other.columnMean[j] - columnMean[j]);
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
