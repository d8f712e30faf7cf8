package org.spindrift.method.ensemble;

import java.io.Serializable;
import java.util.function.Function;
import org.spindrift.blocks.Blocks;
import org.spindrift.method.ensemble.local.LetkfWeights;
import org.spindrift.method.ensemble.local.LocalUpdate;

/**
 * A cycle's weights, ready to be applied to any anomalies of each tile's components.
 *
 * @param logKernel the log-likelihood, but for the observation errors' constant; NaN if unknown
 */
record Update(Blocks<TileForecast> forecast, Rule rule, double logKernel) {

  /** Applies the weights to a tile's present anomalies, or to past ones. */
  @FunctionalInterface
  interface Rule extends Serializable {
    LocalUpdate apply(int tile, TileForecast forecast, double[][] anomalies);
  }

  /** Chooses the update of a tile's components, each with the observations near it. */
  @FunctionalInterface
  interface LocalRule extends Serializable {
    LocalUpdate apply(LetkfWeights weights, TileForecast forecast);
  }

  /** The forecast with its predicted observations, from which a variant makes its update. */
  record Input(Blocks<TileForecast> tiles, Tiling tiling, int members, double divisor) {
    /** No change. */
    Update none(double logKernel) {
      return new Update(tiles, (tile, its, anomalies) -> LocalUpdate.none(anomalies), logKernel);
    }

    /** One set of weights for the whole state. */
    Update global(Function<EnsembleSpace, EnsembleSpace.Weights> scheme) {
      Blocks<TileForecast> kept = tiles.cache();
      EnsembleSpace.Weights weights = scheme.apply(new EnsembleSpace(kept, members, divisor));
      return new Update(kept, (tile, its, rows) -> weights.apply(rows), weights.logKernel());
    }

    /** Weights for each local domain. */
    Update local(LocalRule scheme) {
      Tiling own = tiling;
      Rule rule = (tile, its, anomalies) -> scheme.apply(own.weights(tile, its, anomalies), its);
      return new Update(tiles, rule, Double.NaN);
    }
  }
}
