package org.spindrift.method.ensemble;

import java.io.Serializable;
import java.util.function.Function;
import org.spindrift.blocks.Blocks;
import org.spindrift.method.ensemble.local.LetkfWeights;
import org.spindrift.method.ensemble.local.LocalObservations;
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

  /** The update of each component of a tile, with the observations near it. */
  @FunctionalInterface
  interface LocalRule extends Serializable {
    LocalUpdate apply(LetkfWeights solver, Domain domain);
  }

  /** The components from {@code from} up to {@code to}, and the observations that reach them. */
  record Domain(
      int from,
      int to,
      double[][] anomalies,
      LocalObservations observations,
      double[][] perturbations) {}

  /** The forecast with its predicted observations, from which a variant makes its update. */
  record Input(Blocks<TileForecast> tiles, Tiling tiling, int members, double divisor) {

    /** No change. */
    Update none(double logKernel) {
      return new Update(
          tiles, (tile, forecast, anomalies) -> LocalUpdate.none(anomalies), logKernel);
    }

    /** One set of weights for the whole state. */
    Update global(Function<EnsembleSpace, EnsembleSpace.Weights> scheme) {
      Blocks<TileForecast> kept = tiles.cache();
      EnsembleSpace.Weights weights = scheme.apply(new EnsembleSpace(kept, members, divisor));
      return new Update(
          kept, (tile, forecast, anomalies) -> weights.apply(anomalies), weights.logKernel());
    }

    /** Weights for each local domain. */
    Update local(Localization localization, LocalRule scheme) {
      LetkfWeights solver = new LetkfWeights(localization.geometry(), localization.halfWidth());
      Tiling own = tiling;
      return new Update(
          tiles,
          (tile, forecast, anomalies) ->
              scheme.apply(
                  solver,
                  new Domain(
                      own.tiles().start(tile),
                      own.tiles().start(tile + 1),
                      anomalies,
                      new LocalObservations(
                          own.places(tile), forecast.predicted(), forecast.innovations()),
                      forecast.perturbations())),
          Double.NaN);
    }
  }
}
