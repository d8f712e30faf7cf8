package org.spindrift.method.ensemble.local;

import java.io.Serializable;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.spindrift.geometry.Geometry;

/**
 * The weights of the local ensemble transform Kalman filter (Hunt et al. 2007), computed and
 * applied for each component of a range. A component uses the observations near it, whose inverse
 * error variances are multiplied by the Gaspari-Cohn taper.
 *
 * <p>In the notation of this package, the mean's weights are w = (I + S'S)^-1 S'd and the
 * anomalies' are W = (I + S'S)^(-1/2). {@link BatchSolver} applies both to a component's anomalies
 * without forming W.
 *
 * <p>An instance is immutable and serves any number of threads. The same arguments give the same
 * bits, but other ranges or another order of observations may change the last few digits. A
 * non-finite value makes the results that depend on it non-finite, and no others.
 */
public final class LetkfWeights implements Serializable {
  private static final long serialVersionUID = 1L;

  private final Geometry geometry;
  private final double halfWidth;

  /** An observation reaches less than twice the half-width, which may be infinite. */
  public LetkfWeights(Geometry geometry, double halfWidth) {
    if (!(halfWidth > 0)) {
      throw new IllegalArgumentException("The half-width must be positive, not " + halfWidth);
    }
    this.geometry = geometry;
    this.halfWidth = halfWidth;
  }

  /**
   * The LETKF update with the symmetric square root.
   *
   * @param anomalies the forecast members minus their mean, [member][component - from]
   */
  public LocalUpdate squareRoot(
      int from, int to, double[][] anomalies, LocalObservations observations) {
    return analyse(from, to, anomalies, observations, null);
  }

  /**
   * The stochastic update: each member moves by the local gain times the innovation plus its
   * perturbation minus its predicted anomaly.
   *
   * @param anomalies the forecast members minus their mean, [member][component - from]
   * @param perturbations whitened and centred, [member][observation]; the taper does not scale them
   */
  public LocalUpdate perturbed(
      int from,
      int to,
      double[][] anomalies,
      LocalObservations observations,
      double[][] perturbations) {
    ArrayChecks.require(
        "perturbations", perturbations, anomalies.length, observations.places().size());
    return analyse(from, to, anomalies, observations, perturbations);
  }

  private LocalUpdate analyse(
      int from,
      int to,
      double[][] anomalies,
      LocalObservations observations,
      double @Nullable [][] perturbations) {
    Objects.checkFromToIndex(from, to, geometry.size());
    int members = anomalies.length;
    if (members < 2) {
      throw new IllegalArgumentException("An analysis needs at least 2 members, not " + members);
    }
    int length = to - from;
    ArrayChecks.require("anomalies", anomalies, members, length);
    ArrayChecks.require(
        "predicted observations", observations.predicted(), members, observations.places().size());

    TileArrays tile = new TileArrays(anomalies, observations, perturbations);
    DomainBatch batch =
        new DomainBatch(geometry, observations.places(), halfWidth, from, to, members);
    BatchSolver solver = new BatchSolver(tile, batch);
    boolean[] reached = new boolean[length];

    while (batch.advance()) {
      solver.solve();
      for (int lane = 0; lane < batch.lanes(); lane++) {
        reached[batch.point(lane)] = true;
      }
    }
    return new LocalUpdate(tile.shift, tile.analysis, reached);
  }
}
