package org.spindrift.method.ensemble.local;

import java.util.Arrays;
import java.util.function.IntConsumer;
import java.util.function.IntPredicate;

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
  private final LocalSystemForm ensembleForm;
  private final LocalSystemForm observationForm;

  BatchSolver(TileArrays tile, DomainBatch batch) {
    this.tile = tile;
    this.batch = batch;
    ensembleForm = new EnsembleSpaceForm(tile, batch);
    observationForm = new ObservationSpaceForm(tile, batch);
  }

  void solve() {
    while (batch.advance()) {
      LocalSystemForm form = batch.largestCount() < tile.members() ? observationForm : ensembleForm;
      boolean isShared = batch.largestCount() >= tile.members() / 2 && isShared();
      IntPredicate isIterated = isShared ? lane -> false : iterate(form);
      IntConsumer decomposition = null;
      for (int lane = 0; lane < batch.lanes(); lane++) {
        if (isIterated.test(lane)) {
          form.update(lane);
        } else {
          // Lanes that see the same observations have the same bound, so they fall back together.
          if (decomposition == null || !batch.repeatsPrevious(lane)) {
            decomposition = decompose(lane, isShared);
          }
          decomposition.accept(lane);
        }
      }
    }
  }

  /** Applies the series, and tells in which lanes they converge. */
  private IntPredicate iterate(LocalSystemForm form) {
    form.load();
    double[] bounds = form.system.bounds(batch.lanes());
    double limit = cheapestLimit(bounds, form.system.order);
    if (limit >= 0) {
      ChebyshevSeries series = ChebyshevSeries.covering(limit);
      double[] rootTerms = tile.perturbed ? new double[0] : form.rootTerms(series);
      form.system.apply(series.bound(), series.inverse(), rootTerms, batch.lanes());
    }
    return lane -> bounds[lane] <= limit;
  }

  /** The direct solver for the lanes that see what this one sees. */
  private IntConsumer decompose(int lane, boolean isShared) {
    EigenSolver eigen = isShared ? EigenSolver.of(tile, batch, lane) : null;
    if (eigen != null) {
      return each -> eigen.update(tile, batch.point(each));
    }
    SvdSolver svd = SvdSolver.of(tile, batch, lane);
    return each -> svd.update(tile, batch, each);
  }

  private boolean isShared() {
    int most = batch.lanes() / MIN_LANES_PER_POSITION;
    int distinct = 0;
    for (int lane = 0; lane < batch.lanes() && distinct <= most; lane++) {
      distinct += batch.repeatsPrevious(lane) ? 0 : 1;
    }
    return distinct <= most;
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
    for (int skipped = 0; skipped * decompositionCost < least; skipped++) {
      double bound = sorted[sorted.length - 1 - skipped];
      if (bound <= MAX_EIGENVALUE) {
        double cost =
            ChebyshevSeries.covering(bound).degree() * stepCost + skipped * decompositionCost;
        limit = cost < least ? bound : limit;
        least = Math.min(least, cost);
      }
    }
    return limit;
  }
}
