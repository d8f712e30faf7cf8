package org.spindrift.math.linalg;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import org.apache.commons.lang3.Validate;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;
import org.spindrift.math.DivergenceException;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;

/**
 * Finds the lower-triangular root of a dense covariance matrix, by eigenvalues if it is nearly
 * singular. It works on the correlations, so that the result does not depend on the components'
 * units.
 */
final class Cholesky {
  /** An eigenvalue of the correlations up to this, times their size, is rounding error. */
  private static final double ZERO_EIGENVALUE = 1e-14;

  /**
   * Below this share of a variance, a Cholesky pivot may be rounding error that earlier small
   * pivots have magnified, so the eigenvalues decide the rank.
   */
  private static final double MIN_PIVOT = 1e-7;

  private Cholesky() {}

  static Covariance factor(double[][] matrix, double leastEigenvalue) {
    int size = matrix.length;
    double[] deviations = new double[size];
    Arrays.setAll(deviations, i -> Math.sqrt(Math.max(0, matrix[i][i])));
    DMatrixRMaj lower = correlations(matrix, deviations);
    boolean definite = DecompositionFactory_DDRM.chol(0, true).decompose(lower);
    double[][] root = Rows.zeros(size, size);
    for (int i = 0; i < size && definite; i++) {
      definite = lower.get(i, i) * lower.get(i, i) > MIN_PIVOT;
      for (int j = 0; j <= i; j++) {
        root[i][j] = deviations[i] * lower.get(i, j);
      }
    }
    return definite
        ? new Covariance(LinearMap.of(root, size))
        : byEigenvalues(correlations(matrix, deviations), deviations, leastEigenvalue);
  }

  /** A component without variance gets a row of the identity; its deviation of 0 clears it. */
  private static DMatrixRMaj correlations(double[][] matrix, double[] deviations) {
    DMatrixRMaj result = CommonOps_DDRM.identity(matrix.length);
    for (int i = 0; i < matrix.length; i++) {
      for (int j = 0; j < i; j++) {
        if (deviations[i] > 0 && deviations[j] > 0) {
          result.set(i, j, matrix[i][j] / deviations[i] / deviations[j]);
          result.set(j, i, result.get(i, j));
        }
      }
    }
    return result;
  }

  private static Covariance byEigenvalues(
      DMatrixRMaj correlations, double[] deviations, double least) {
    int size = deviations.length;
    EigenDecomposition_F64<DMatrixRMaj> eigen = DecompositionFactory_DDRM.eig(size, true, true);
    if (!eigen.decompose(correlations)) {
      throw new DivergenceException("a covariance has no eigendecomposition");
    }
    GivensRoot root = new GivensRoot(size).withScales(deviations);
    for (int k = 0; k < size; k++) {
      double value = eigen.getEigenvalue(k).real;
      Validate.isTrue(
          !(value < least),
          "is indefinite: some combination of its components has a negative variance");
      if (value > ZERO_EIGENVALUE * size) {
        double[] direction = requireNonNull(eigen.getEigenVector(k)).data;
        root.absorb(Vectors.affine(Vectors.times(direction, deviations), Math.sqrt(value), 0));
      }
    }
    return root.covariance();
  }
}
