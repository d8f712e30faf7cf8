package org.spindrift.method.ensemble.local;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Solves a batch by iteration in the smaller form, and its hardest lanes by decomposition. */
final class BatchSolver {
  /**
   * Rounding costs about 1e-16 times the bound to the power 3/2, which must stay far below 1e-8.
   */
  static final double LARGEST_BOUND = 1e4;

  /**
   * From this many lanes to a position, as in a water column, one decomposition serves them all.
   */
  private static final int SHARERS = 8;

  private final LocalArrays tile;
  private final DomainBatch batch;
  private @Nullable EnsembleSpaceForm ensembleForm;
  private @Nullable ObservationSpaceForm observationForm;

  BatchSolver(LocalArrays tile, DomainBatch batch) {
    this.tile = tile;
    this.batch = batch;
  }

  void solve() {
    if (batch.largestCount() >= tile.members() / 2 && isShared()) {
      decomposeAll();
      return;
    }
    LocalSystemForm form = form();
    BatchedSystem system = form.pose();
    double[] bounds = system.bounds(batch.lanes());
    double limit = cheapestLimit(bounds, system.order());
    if (limit >= 0) {
      ChebyshevSeries series = ChebyshevSeries.covering(limit);
      double[] rootTerms = tile.perturbed() ? new double[0] : form.rootTerms(series);
      system.apply(series.bound(), series.inverse(), rootTerms, batch.lanes());
    }
    SvdSolver decomposition = null;
    for (int lane = 0; lane < batch.lanes(); lane++) {
      if (bounds[lane] <= limit) {
        form.finish(lane);
      } else {
        // Lanes that see the same observations have the same bound, so they fall back together.
        if (decomposition == null || !batch.repeatsPrevious(lane)) {
          decomposition = SvdSolver.of(tile, batch, lane);
        }
        decomposition.finish(tile, batch, lane);
      }
    }
  }

  private boolean isShared() {
    int distinct = 0;
    for (int lane = 0; lane < batch.lanes() && distinct * SHARERS <= batch.lanes(); lane++) {
      distinct += batch.repeatsPrevious(lane) ? 0 : 1;
    }
    return distinct * SHARERS <= batch.lanes();
  }

  private void decomposeAll() {
    SharedTransform shared = null;
    SvdSolver decomposition = null;
    for (int lane = 0; lane < batch.lanes(); lane++) {
      if (!batch.repeatsPrevious(lane)) {
        shared = SharedTransform.of(tile, batch, lane);
        decomposition = shared == null ? SvdSolver.of(tile, batch, lane) : null;
      }
      if (shared != null) {
        shared.finish(tile, batch.point(lane));
      } else if (decomposition != null) {
        decomposition.finish(tile, batch, lane);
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
   * The bound up to which lanes are iterated, or -1 for none. All lanes pay for the degree that the
   * hardest needs, so it is cheaper to decompose a few outliers. The costs are fixed estimates in
   * nanoseconds: a clock would make the result depend on the load of the machine.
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
    for (int left = 0; left < sorted.length && left * decompositionCost < least; left++) {
      double bound = sorted[sorted.length - 1 - left];
      if (bound <= LARGEST_BOUND) {
        double cost =
            ChebyshevSeries.covering(bound).degree() * stepCost + left * decompositionCost;
        if (cost < least) {
          least = cost;
          limit = bound;
        }
      }
    }
    return limit;
  }
}
