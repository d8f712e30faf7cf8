package org.spindrift.method.ensemble.grid;

import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.SingularValueDecomposition_F64;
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
 * The global analysis as weights on the members' anomalies (Bishop et al. 2001). With S the scaled
 * predicted anomalies and A = I + SᵀS, the mean moves by the weights A⁻¹Sᵀd. The anomalies are
 * mixed by A^−½, or with perturbations E by A⁻¹(I + SᵀE), which is the EnKF through Woodbury's
 * identity.
 *
 * @param mixing row j holds the weights of the new anomaly j
 * @param logKernel the log-likelihood, but for the observation noise's constant
 */
record Transform(double[] shift, double[][] mixing, double logKernel) implements Serializable {
  /**
   * Beyond this trace, the rounding in SᵀS would cost more than 10⁻¹⁰ of the identity beside it.
   */
  private static final double LARGEST_TRACE = 1e6;

  /**
   * SᵀS = Σ λvvᵀ.
   *
   * @param images for each v, the products of Sv with the innovations and then each perturbation
   * @param distance dᵀ(I + SSᵀ)⁻¹d
   */
  private record Directions(
      double[] values, double[][] vectors, double[][] images, double distance) {}

  /**
   * @param isRotated whether a random rotation follows, after which every root of A⁻¹ has the same
   *     law
   */
  static Transform of(Blocks<Posed> tiles, int members, double divisor, boolean isRotated) {
    double[][] gram =
        tiles.reduce((tile, posed) -> Gram.of(posed.columns(), members + 1), Rows::plus);
    double trace = IntStream.range(0, members).mapToDouble(j -> gram[j][j]).sum();
    if (!Double.isFinite(trace)) {
      throw new DivergenceException("the forecast is not finite");
    }
    boolean perturbs = gram[0].length > members + 1;
    if (trace <= LARGEST_TRACE && (perturbs || isRotated)) {
      return triangular(gram, members, divisor);
    }
    Directions directions =
        trace <= LARGEST_TRACE
            ? fromGram(gram, members)
            : fromRoot(
                tiles.reduce((tile, posed) -> root(posed.columns()), Transform::joinRoots),
                members);

    double[] shift = new double[members];
    double[][] mixing = Rows.zeros(members, members);
    double logKernel = -0.5 * directions.distance;
    for (int k = 0; k < members; k++) {
      double[] vector = directions.vectors[k];
      double widening = 1 + directions.values[k];
      logKernel -= 0.5 * Math.log(widening);
      Vectors.addScaled(shift, directions.images[k][0] / widening / Math.sqrt(divisor), vector);
      double root = Math.sqrt(widening);
      for (int j = 0; j < members; j++) {
        Vectors.addScaled(
            mixing[j],
            perturbs ? (vector[j] + directions.images[k][1 + j]) / widening : vector[j] / root,
            vector);
      }
    }
    return new Transform(shift, mixing, logKernel);
  }

  /** From Cholesky's A = LLᵀ, at a tenth of the cost of A's eigenvectors. */
  private static Transform triangular(double[][] gram, int members, double divisor) {
    double[][] matrix = Rows.each(Arrays.copyOf(gram, members), row -> Arrays.copyOf(row, members));
    for (int j = 0; j < members; j++) {
      matrix[j][j] += 1;
    }
    Covariance factor = Covariance.computed(matrix);
    double[] white = factor.whitened(Arrays.copyOf(gram[members], members));
    double[][] mixing = Rows.identity(members);
    if (gram[0].length > members + 1) {
      for (int j = 0; j < members; j++) {
        for (int k = 0; k < members; k++) {
          mixing[j][k] += gram[k][members + 1 + j];
        }
        mixing[j] = factor.whitenedTransposed(factor.whitened(mixing[j]));
      }
    } else {
      factor.whiten(mixing);
      centre(mixing, factor.root().applyTransposed(Vectors.ones(members)));
    }
    return new Transform(
        Vectors.affine(factor.whitenedTransposed(white), 1 / Math.sqrt(divisor), 0),
        mixing,
        factor.logPeak()
            + 0.5
                * (members * Math.log(2 * Math.PI)
                    - gram[members][members]
                    + Vectors.dot(white, white)));
  }

  /**
   * Anomalies mixed by L⁻¹ sum to zero with the weights Lᵀ1. A reflection makes those all 1 again.
   */
  private static void centre(double[][] mixing, double[] weights) {
    double[] axis = Vectors.affine(weights, 1, 1);
    double[] along = Rows.product(new double[][] {axis}, mixing)[0];
    double scale = 2 / Vectors.dot(axis, axis);
    for (int j = 0; j < mixing.length; j++) {
      Vectors.rescale(mixing[j], -1, 0);
      Vectors.addScaled(mixing[j], scale * axis[j], along);
    }
  }

  private static Directions fromGram(double[][] gram, int members) {
    double[][] top = Arrays.copyOf(gram, members);
    SymmetricEigen spectrum = SymmetricEigen.of(Rows.each(top, row -> Arrays.copyOf(row, members)));
    double[][] images =
        Rows.product(
            spectrum.vectors(),
            Rows.each(top, row -> Arrays.copyOfRange(row, members, row.length)));
    double distance = gram[members][members];
    for (int k = 0; k < members; k++) {
      distance -= images[k][0] * images[k][0] / (1 + spectrum.values()[k]);
    }
    return new Directions(spectrum.values(), spectrum.vectors(), images, distance);
  }

  /** The triangle that has the same products as the columns, without forming those. */
  private static double[][] root(double[][] columns) {
    return new GivensRoot(columns.length).absorbColumns(columns).covariance().root().dense();
  }

  private static double[][] joinRoots(double[][] earlier, double[][] later) {
    return new GivensRoot(earlier.length)
        .absorbColumns(earlier)
        .absorbColumns(later)
        .covariance()
        .root()
        .dense();
  }

  /** The rows of the root stand for the columns, on as many made-up observations. */
  private static Directions fromRoot(double[][] root, int members) {
    DMatrixRMaj s =
        new DMatrixRMaj(
            Rows.each(Arrays.copyOf(root, members), row -> Arrays.copyOf(row, members)));
    SingularValueDecomposition_F64<DMatrixRMaj> svd =
        DecompositionFactory_DDRM.svd(members, members, true, true, false);
    if (!svd.decompose(s)) {
      throw new DivergenceException("the predicted observations have no decomposition");
    }
    double[][] seen = svd.getV(null, true).get2DData();
    double[] values = Arrays.copyOf(svd.getSingularValues(), members);
    double floor = 1e-15 * members * Arrays.stream(values).max().orElse(0);
    double[][] images = Rows.zeros(members, root.length - members);
    double distance = root[members][members] * root[members][members];
    for (int k = 0; k < members; k++) {
      // What rounding leaves of a missing direction would be magnified by a large innovation.
      double value = values[k] > floor ? values[k] : 0;
      for (int j = 0; j < images[k].length; j++) {
        images[k][j] = value * Vectors.dot(seen[k], root[members + j]);
      }
      values[k] = value * value;
      distance += Math.pow(Vectors.dot(seen[k], root[members]), 2) / (1 + values[k]);
    }
    return new Directions(values, svd.getU(null, true).get2DData(), images, distance);
  }

  LocalUpdate apply(double[][] anomalies) {
    boolean[] reached = new boolean[anomalies[0].length];
    Arrays.fill(reached, true);
    return new LocalUpdate(
        Rows.product(new double[][] {shift}, anomalies)[0],
        Rows.product(mixing, anomalies),
        reached);
  }
}
