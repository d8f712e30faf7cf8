package org.spindrift.method.ensemble.local;

import org.jspecify.annotations.Nullable;
import org.spindrift.geometry.Geometry;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;

/**
 * The weights of the local ensemble transform Kalman filter (Hunt et al. 2007), computed and
 * applied for each component of a range. A component uses the observations near it, whose inverse
 * error variances are multiplied by the Gaspari-Cohn taper.
 *
 * <p>The same arguments give the same bits, but other ranges or another order of observations may
 * change the last few digits. A non-finite value spoils the results that depend on it, and no
 * others.
 *
 * @param anomalies the forecast members minus their mean, [member][component - from]
 * @param hybrid null for the ensemble's covariance alone
 * @param countsSignal whether to find {@link LocalUpdate#signal}
 */
public record LetkfWeights(
    Localization localization,
    int from,
    double[][] anomalies,
    LocalObservations observations,
    @Nullable HybridCovariance hybrid,
    boolean countsSignal) {

  public LetkfWeights(
      Geometry geometry,
      double halfWidth,
      int from,
      double[][] anomalies,
      LocalObservations observations) {
    this(new Localization(geometry, halfWidth), from, anomalies, observations, null, false);
  }

  /** The DEnKF's update: the stochastic one, with half the predicted anomalies as perturbations. */
  public LocalUpdate halfGain() {
    return isBatched()
        ? batched(Rows.each(observations.predicted(), y -> Vectors.affine(y, 0.5, 0)))
        : new DomainAnalysis(this, LocalScheme.HALF_GAIN, new double[0][]).solve();
  }

  /** The LETKF update with the symmetric square root. */
  public LocalUpdate squareRoot() {
    return perturbed(new double[0][]);
  }

  /**
   * The stochastic update: each member moves by the local gain times the innovation plus its
   * perturbation minus its predicted anomaly.
   *
   * @param perturbations whitened and centred, [member][observation]; the taper does not scale them
   */
  public LocalUpdate perturbed(double[][] perturbations) {
    LocalScheme scheme =
        perturbations.length == 0 ? LocalScheme.SQUARE_ROOT : LocalScheme.PERTURBED;
    return isBatched()
        ? batched(perturbations)
        : new DomainAnalysis(this, scheme, perturbations).solve();
  }

  /** Whether each component can be solved for directly, with no transform formed. */
  private boolean isBatched() {
    return !countsSignal
        && hybrid == null
        && observations.halfWidths().length == 0
        && !localization.isVertical()
        && localization.stride() == 1;
  }

  private LocalUpdate batched(double[][] perturbations) {
    TileArrays tile = new TileArrays(anomalies, observations, perturbations);
    new BatchSolver(tile, new DomainBatch(this)).solve();
    return tile.update;
  }
}
