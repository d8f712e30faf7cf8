package org.spindrift.method.ensemble.local;

import org.spindrift.geometry.Geometry;

/**
 * The weights of the local ensemble transform Kalman filter (Hunt et al. 2007), computed and
 * applied for each component of a range. A component uses the observations near it, whose inverse
 * error variances are multiplied by the Gaspari-Cohn taper.
 *
 * <p>The same arguments give the same bits, but other ranges or another order of observations may
 * change the last few digits. A non-finite value spoils the results that depend on it, and no
 * others.
 *
 * @param halfWidth an observation reaches less than twice as far
 * @param anomalies the forecast members minus their mean, [member][component - from]
 */
public record LetkfWeights(
    Geometry geometry,
    double halfWidth,
    int from,
    double[][] anomalies,
    LocalObservations observations) {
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
    TileArrays tile = new TileArrays(anomalies, observations, perturbations);
    new BatchSolver(tile, new DomainBatch(this)).solve();
    return tile.update;
  }
}
