package org.spindrift.method.ensemble;

import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.method.Filter;
import org.spindrift.method.MethodContext;
import org.spindrift.settings.Kind;

/**
 * The ensemble transform Kalman filter (Bishop et al. 2001), with the symmetric square root (Wang
 * et al. 2004): the anomalies are transformed by (I + SᵀS)^−½.
 */
public class Etkf extends EnsembleKalmanFilter {
  public static final Kind<MethodContext, Filter<?>> KIND =
      new Kind<>(
          "etkf",
          "the ensemble transform Kalman filter",
          EnsembleOptions.keys(EnsembleOptions.MEMBERS),
          (method, context) -> new Etkf(EnsembleOptions.read(method, context)));

  public Etkf(EnsembleOptions options) {
    super(options);
  }

  /** After a random rotation every square root has the same law, so the cheapest will do. */
  @Override
  final Update update(Update.Input forecast) {
    return forecast.global(
        space ->
            options.inflation().rotates() && space.isWellConditioned()
                ? space.byCholesky(Etkf::triangularRoot)
                : symmetricRoot(space));
  }

  static EnsembleSpace.Weights symmetricRoot(EnsembleSpace space) {
    return space.byEigenvectors((pair, j) -> pair.vector()[j] / Math.sqrt(pair.value()));
  }

  /**
   * Anomalies transformed by L⁻¹ sum to zero with the weights Lᵀ1. A Householder reflection makes
   * those all 1 again.
   */
  private static double[][] triangularRoot(Covariance factor) {
    double[][] transform = Rows.identity(factor.size());
    factor.whiten(transform);
    double[] axis =
        Vectors.affine(factor.root().applyTransposed(Vectors.ones(factor.size())), 1, 1);
    double[] along = Rows.product(new double[][] {axis}, transform)[0];
    double scale = 2 / Vectors.dot(axis, axis);
    for (int j = 0; j < transform.length; j++) {
      Vectors.rescale(transform[j], -1, 0);
      Vectors.addScaled(transform[j], scale * axis[j], along);
    }
    return transform;
  }
}
