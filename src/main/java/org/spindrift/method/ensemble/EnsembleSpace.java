package org.spindrift.method.ensemble;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.spindrift.blocks.Blocks;
import org.spindrift.math.DivergenceException;
import org.spindrift.math.kernel.Gram;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.linalg.GivensRoot;
import org.spindrift.math.linalg.SymmetricEigen;
import org.spindrift.method.ensemble.local.LocalUpdate;

/**
 * The global analysis in the space of the members (Bishop et al. 2001). With S the scaled and
 * whitened predicted anomalies, d the whitened innovations and A = I + SᵀS, every variant moves the
 * mean by the weights A⁻¹Sᵀd. Variants differ in how they transform the anomalies.
 */
final class EnsembleSpace {
  /** Beyond this trace, rounding in SᵀS costs more than 10⁻¹⁰ of the identity beside it. */
  private static final double LARGEST_TRACE = 1e6;

  private final Blocks<TileForecast> tiles;
  private final int members;
  private final double divisor;

  /** The products of the columns of S and d with those of S, d and any perturbations E. */
  private final double[][] gram;

  private final double trace;

  /**
   * The weights on the forecast anomalies.
   *
   * @param transform row j makes the analysis anomaly j
   * @param logKernel the log-likelihood, but for the observation errors' constant
   */
  record Weights(double[] mean, double[][] transform, double logKernel) implements Serializable {
    LocalUpdate apply(double[][] anomalies) {
      boolean[] reached = new boolean[anomalies[0].length];
      Arrays.fill(reached, true);
      double[] shift = Rows.product(new double[][] {mean}, anomalies)[0];
      return new LocalUpdate(shift, Rows.product(transform, anomalies), reached);
    }
  }

  /**
   * An eigenvalue of A, which is at least 1, with its eigenvector v.
   *
   * @param products of Sv with d, and then with each column of E
   */
  record Eigenpair(double value, double[] vector, double[] products) {}

  /** A transform of the anomalies, in the eigenvectors of A. */
  @FunctionalInterface
  interface Transform {
    /** The coefficient of an eigenvector in the row of one member. */
    double coefficient(Eigenpair pair, int member);
  }

  /** All the eigenpairs, and dᵀ(I + SSᵀ)⁻¹d. */
  private record Decomposition(List<Eigenpair> pairs, double distance) {}

  EnsembleSpace(Blocks<TileForecast> tiles, int members, double divisor) {
    this.tiles = tiles;
    this.members = members;
    this.divisor = divisor;
    gram = tiles.reduce((tile, forecast) -> Gram.of(forecast.columns(), members + 1), Rows::plus);
    trace = IntStream.range(0, members).mapToDouble(j -> gram[j][j]).sum();
    if (!Double.isFinite(trace)) {
      throw new DivergenceException("the forecast is not finite");
    }
  }

  /** Whether A can be formed without loss, as {@link #byCholesky} needs. */
  boolean isWellConditioned() {
    return trace <= LARGEST_TRACE;
  }

  /** The columns of I + SᵀE. */
  double[][] perturbedIdentity() {
    double[][] columns = Arrays.copyOfRange(Rows.transpose(gram), members + 1, 2 * members + 1);
    return Rows.plus(Rows.identity(members), columns);
  }

  Weights byEigenvectors(Transform scheme) {
    Decomposition all = isWellConditioned() ? fromGram() : fromRoot();
    double[] mean = new double[members];
    double[][] transform = Rows.zeros(members, members);
    double logKernel = -0.5 * all.distance;
    for (Eigenpair pair : all.pairs) {
      logKernel -= 0.5 * Math.log(pair.value);
      Vectors.addScaled(mean, pair.products[0] / pair.value / Math.sqrt(divisor), pair.vector);
      for (int j = 0; j < members; j++) {
        Vectors.addScaled(transform[j], scheme.coefficient(pair, j), pair.vector);
      }
    }
    return new Weights(mean, transform, logKernel);
  }

  /** From A = LLᵀ, at a tenth of the cost of its eigenvectors. */
  Weights byCholesky(Function<Covariance, double[][]> transform) {
    Covariance factor = Covariance.computed(Rows.plus(Rows.identity(members), gram));
    double[] white = factor.whitened(Arrays.copyOf(gram[members], members));
    double rest =
        members * Math.log(2 * Math.PI) - gram[members][members] + Vectors.dot(white, white);
    double[] mean = Vectors.affine(factor.whitenedTransposed(white), 1 / Math.sqrt(divisor), 0);
    return new Weights(mean, transform.apply(factor), factor.logPeak() + 0.5 * rest);
  }

  private double[][] leadingBlock(double[][] matrix) {
    return Rows.each(Arrays.copyOf(matrix, members), row -> Arrays.copyOf(row, members));
  }

  private Decomposition fromGram() {
    SymmetricEigen eigen = SymmetricEigen.of(leadingBlock(gram));
    double[][] rest = Rows.each(gram, row -> Arrays.copyOfRange(row, members, row.length));
    double[][] products = Rows.product(eigen.vectors(), rest);
    List<Eigenpair> pairs = new ArrayList<>();
    double distance = gram[members][members];
    for (int k = 0; k < members; k++) {
      pairs.add(new Eigenpair(1 + eigen.values()[k], eigen.vectors()[k], products[k]));
      distance -= products[k][0] * products[k][0] / (1 + eigen.values()[k]);
    }
    return new Decomposition(pairs, distance);
  }

  /** By the SVD of a triangle that has the same products as the columns, which are never formed. */
  private Decomposition fromRoot() {
    double[][] root = tiles.reduce((i, tile) -> triangle(tile.columns()), (a, b) -> triangle(a, b));
    var svd = DecompositionFactory_DDRM.svd(members, members, true, true, false);
    if (!svd.decompose(new DMatrixRMaj(leadingBlock(root)))) {
      throw new DivergenceException("the predicted observations have no decomposition");
    }
    double[][] left = svd.getU(null, true).get2DData();
    double[][] right = svd.getV(null, true).get2DData();
    double[] singular = Arrays.copyOf(svd.getSingularValues(), members);
    double floor = 1e-15 * members * Arrays.stream(singular).max().orElse(0);
    List<Eigenpair> pairs = new ArrayList<>();
    double distance = root[members][members] * root[members][members];
    for (int k = 0; k < members; k++) {
      // What rounding leaves of a missing direction would be magnified by a large innovation.
      double value = singular[k] > floor ? singular[k] : 0;
      double[] products = new double[root.length - members];
      for (int j = 0; j < products.length; j++) {
        products[j] = value * Vectors.dot(right[k], root[members + j]);
      }
      pairs.add(new Eigenpair(1 + value * value, left[k], products));
      distance += Math.pow(Vectors.dot(right[k], root[members]), 2) / (1 + value * value);
    }
    return new Decomposition(pairs, distance);
  }

  private static double[][] triangle(double[][]... parts) {
    GivensRoot root = new GivensRoot(parts[0].length);
    Arrays.stream(parts).forEach(root::absorbColumns);
    return root.covariance().root().dense();
  }
}
