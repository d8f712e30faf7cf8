package org.spindrift.method.ensemble.local;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Analyses a batch of local domains by Chebyshev iteration, in ensemble or observation space,
 * whichever is smaller. Ill-conditioned domains, and those that many components share, are
 * decomposed instead.
 */
final class BatchSolver {
  /**
   * The largest eigenvalue of S'S that is iterated. The rounding error is about 1e-16 times its
   * power 3/2, and must stay far below 1e-8.
   */
  static final double MAX_EIGENVALUE = 1e4;

  /** With this many components at one position, as in a water column, they share a solver. */
  private static final int MIN_LANES_PER_POSITION = 8;

  private final TileArrays tile;
  private final DomainBatch batch;
  private @Nullable EnsembleSpaceForm ensembleForm;
  private @Nullable ObservationSpaceForm observationForm;

  BatchSolver(TileArrays tile, DomainBatch batch) {
    this.tile = tile;
    this.batch = batch;
  }

  void solve() {
    if (batch.largestCount() >= tile.members() / 2 && isShared()) {
      decomposeAll();
      return;
    }
    LocalSystemForm form = form();
    BatchedSystem system = form.load();
    double[] bounds = system.bounds(batch.lanes());
    double limit = cheapestLimit(bounds, system.order());
    if (limit >= 0) {
      ChebyshevSeries series = ChebyshevSeries.covering(limit);
      double[] rootTerms = tile.perturbed ? new double[0] : form.rootTerms(series);
      system.apply(series.bound(), series.inverse(), rootTerms, batch.lanes());
    }
    SvdSolver decomposition = null;
    for (int lane = 0; lane < batch.lanes(); lane++) {
      if (bounds[lane] <= limit) {
        form.update(lane);
      } else {
        // Lanes that see the same observations have the same bound, so they fall back together.
        if (decomposition == null || !batch.repeatsPrevious(lane)) {
          decomposition = SvdSolver.of(tile, batch, lane);
        }
        decomposition.update(tile, batch, lane);
      }
    }
  }

  private boolean isShared() {
    int distinct = 0;
    for (int lane = 0;
        lane < batch.lanes() && distinct * MIN_LANES_PER_POSITION <= batch.lanes();
        lane++) {
      distinct += batch.repeatsPrevious(lane) ? 0 : 1;
    }
    return distinct * MIN_LANES_PER_POSITION <= batch.lanes();
  }

  private void decomposeAll() {
    EigenSolver shared = null;
    SvdSolver decomposition = null;
    for (int lane = 0; lane < batch.lanes(); lane++) {
      if (!batch.repeatsPrevious(lane)) {
        shared = EigenSolver.of(tile, batch, lane);
        decomposition = shared == null ? SvdSolver.of(tile, batch, lane) : null;
      }
      if (shared != null) {
        shared.update(tile, batch.point(lane));
      } else if (decomposition != null) {
        decomposition.update(tile, batch, lane);
      }
    }
  }

  private LocalSystemForm form() {
    if (batch.largestCount() < tile.members()) {
      if (observationForm == null) {
        observationForm = new ObservationSpaceForm(tile, batch);
      }
      return observationForm;
    }
    if (ensembleForm == null) {
      ensembleForm = new EnsembleSpaceForm(tile, batch);
    }
    return ensembleForm;
  }

  /**
   * The eigenvalue bound up to which lanes are iterated, or -1 for none. All lanes pay for the
   * degree that the worst needs, so it is cheaper to decompose a few outliers. The costs are fixed
   * estimates in nanoseconds: measuring them would make the result depend on the machine's load.
   */
  private double cheapestLimit(double[] bounds, int order) {
    double[] sorted = bounds.clone();
    Arrays.sort(sorted);
    double stepCost = (order + 4.0) * order * (3 + 0.14 * sorted.length);
    double size = Math.min(batch.largestCount(), tile.members());
    double decompositionCost =
        1000 + size * (70 * size + 3.0 * batch.largestCount() * tile.members());
    double limit = -1;
    double least = sorted.length * decompositionCost;
    for (int decomposed = 0;
        decomposed < sorted.length && decomposed * decompositionCost < least;
        decomposed++) {
      double bound = sorted[sorted.length - 1 - decomposed];
      if (bound <= MAX_EIGENVALUE) {
        double cost =
            ChebyshevSeries.covering(bound).degree() * stepCost + decomposed * decompositionCost;
        if (cost < least) {
          least = cost;
          limit = bound;
        }
      }
    }
    return limit;
  }
}
