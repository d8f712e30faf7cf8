package org.spindrift.math.linalg;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.decomposition.eig.SymmetricQRAlgorithmDecomposition_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.spindrift.math.DivergenceException;
import org.spindrift.math.kernel.Vectors;

/** The eigenvalues of a symmetric matrix, largest first, and an eigenvector in each row. */
public record SymmetricEigen(double[] values, double[][] vectors) {
  /** Decomposes a semi-definite matrix, and sets eigenvalues rounded below zero to zero. */
  public static SymmetricEigen of(double[][] matrix) {
    SymmetricEigen spectrum = signed(matrix);
    Arrays.setAll(spectrum.values, k -> Math.max(0, spectrum.values[k]));
    return spectrum;
  }

  /** Decomposes any symmetric matrix. */
  public static SymmetricEigen signed(double[][] matrix) {
    var tridiagonal = DecompositionFactory_DDRM.tridiagonal(matrix.length);
    var eigen = new SymmetricQRAlgorithmDecomposition_DDRM(tridiagonal, true);
    // Otherwise EJML iterates twice: once for the values, and again for the vectors.
    eigen.setComputeVectorsWithValues(true);
    if (!Arrays.stream(matrix).allMatch(Vectors::isFinite)
        || !eigen.decompose(new DMatrixRMaj(matrix))) {
      throw new DivergenceException("a covariance is not finite");
    }
    Integer[] order = IntStream.range(0, matrix.length).boxed().toArray(Integer[]::new);
    Arrays.sort(order, Comparator.comparingDouble(k -> -eigen.getEigenvalue(k).real));
    double[][] vectors = new double[order.length][];
    Arrays.setAll(vectors, k -> requireNonNull(eigen.getEigenVector(order[k])).data);
    return new SymmetricEigen(
        Arrays.stream(order).mapToDouble(k -> eigen.getEigenvalue(k).real).toArray(), vectors);
  }
}
