package org.spindrift.method.ensemble;

import static java.util.Objects.requireNonNull;

import java.io.Serializable;
import java.util.function.Function;
import org.spindrift.blocks.Blocks;
import org.spindrift.blocks.Split;
import org.spindrift.method.ensemble.local.HybridCovariance;
import org.spindrift.method.ensemble.local.LetkfWeights;
import org.spindrift.method.ensemble.local.LocalObservations;
import org.spindrift.method.ensemble.local.LocalUpdate;
import org.spindrift.method.ensemble.local.Localization;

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
  record Input(Blocks<TileForecast> tiles, Split split, EnsembleOptions options, double divisor) {
    /** No change. */
    Update none(double logKernel) {
      return new Update(tiles, (tile, its, anomalies) -> LocalUpdate.none(anomalies), logKernel);
    }

    /** One set of weights for the whole state. */
    Update global(Function<EnsembleSpace, EnsembleSpace.Weights> scheme) {
      Blocks<TileForecast> kept = tiles.cache();
      EnsembleSpace.Weights weights =
          scheme.apply(new EnsembleSpace(kept, options.members(), divisor));
      return new Update(kept, (tile, its, rows) -> weights.apply(rows), weights.logKernel());
    }

    /** Weights for each local domain. */
    Update local(LocalRule scheme) {
      return new Update(tiles, new Local(scheme, split, options), Double.NaN);
    }
  }

  private record Local(LocalRule scheme, Split tiles, EnsembleOptions options) implements Rule {
    @Override
    public LocalUpdate apply(int tile, TileForecast forecast, double[][] anomalies) {
      Localization localization = requireNonNull(options.localization());
      StaticMembers hybrid = options.hybrid();
      HybridCovariance fixed =
          hybrid == null
              ? null
              : new HybridCovariance(
                  hybrid.weight(),
                  Anomalies.aboutMean(hybrid.read(tiles, tile)).rows(),
                  forecast.observations().staticPredicted());
      LocalObservations near = forecast.observations().local(localization.geometry());
      return scheme.apply(
          new LetkfWeights(
              localization, tiles.start(tile), anomalies, near, fixed, options.isAsynchronous()),
          forecast);
    }
  }
}
