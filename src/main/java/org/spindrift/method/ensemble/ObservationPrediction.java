package org.spindrift.method.ensemble;

import static org.spindrift.method.ensemble.Propagation.Order.BY_MEMBER;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.spindrift.blocks.Blocks;
import org.spindrift.blocks.Split;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.linalg.LinearMap;
import org.spindrift.math.random.Draws;
import org.spindrift.math.statistics.Moments;
import org.spindrift.method.AsynchronousFilter.Observed;
import org.spindrift.method.Cycle;
import org.spindrift.method.Lag;
import org.spindrift.method.MemberEstimate;
import org.spindrift.method.ensemble.Ensemble.MemberBlocks;
import org.spindrift.method.ensemble.Ensemble.Tiles;
import org.spindrift.method.ensemble.Ensemble.WholeMembers;
import org.spindrift.method.ensemble.EnsembleKalmanFilter.Belief;
import org.spindrift.method.ensemble.local.Localization;
import org.spindrift.observation.GaussianObservationModel;
import org.spindrift.observation.ObservationModel;
import org.spindrift.observation.Observations;
import org.spindrift.observation.placed.PlacedValues;

/**
 * The first step of an {@link EnsembleKalmanFilter}'s analysis: applies the sensors to the members,
 * and gives each tile the predicted values that it needs.
 */
record ObservationPrediction(EnsembleKalmanFilter filter) implements Serializable {

  Moments predict(Belief belief, Observations observations) {
    // Without a cut, h(x) follows the state through any number of turns, as in the analysis.
    ObservationModel model =
        observations.model() instanceof GaussianObservationModel normal
            ? normal.with(normal.angles().withCuts())
            : observations.model();
    if (belief.ensemble() instanceof MemberBlocks blocks) {
      return MemberEstimate.predict(blocks.estimate().blocks(), filter.options.members(), model);
    }
    Moments own = predict(belief.ensemble(), model);
    StaticMembers hybrid = filter.options.hybrid();
    boolean isAnalysis = belief.ensemble() instanceof Tiles tiles && tiles.estimate() != null;
    return hybrid == null || isAnalysis
        ? own
        : hybrid.blend(own, predict(staticTiles(belief, hybrid), model));
  }

  private static Moments predict(Ensemble ensemble, ObservationModel model) {
    int[] read = componentsRead(model);
    Split split = ensemble.propagation().blocks();
    Blocks.Mapper<double[][], MemberEstimate.Block> block =
        (i, rows) -> MemberEstimate.Block.equal(split, i, spread(rows, read, model));
    return MemberEstimate.predict(ensemble.select(read).map(block), split.total(), model);
  }

  Blocks<Moments> predict(Belief analysis, Blocks<PlacedValues> values) {
    Blocks<double[][]> members =
        Ensemble.state(analysis.ensemble().rows(), filter.options.members(), 0);
    return TileInterpolation.apply(members, values, analysis.ensemble().propagation().tiles())
        .zip(
            values,
            (tile, predicted, own) -> own.spread(filter.anomalies(predicted, false).moments()));
  }

  /** In rising order. */
  static int[] componentsRead(ObservationModel model) {
    LinearMap matrix = model.matrix();
    IntStream columns = IntStream.range(0, matrix.start(matrix.rows())).map(matrix::column);
    return IntStream.concat(IntStream.of(0), columns).sorted().distinct().toArray();
  }

  /** Turns {@code [member][selected]} into {@code [component][member]}, with zeros for the rest. */
  static double[][] spread(double[][] selected, int[] components, ObservationModel model) {
    double[][] all = new double[model.matrix().columns()][];
    Arrays.fill(all, new double[selected.length]);
    for (int k = 0; k < components.length; k++) {
      all[components[k]] = Rows.column(selected, k);
    }
    return all;
  }

  /** The static members, in tiles beside the belief's own. */
  private static Tiles staticTiles(Belief belief, StaticMembers hybrid) {
    Split tiles = belief.ensemble().propagation().tiles();
    return new Tiles(
        Propagation.oneByOne(hybrid.source().members(), tiles, Lag.NONE),
        belief.ensemble().rows().map((tile, own) -> hybrid.read(tiles, tile)),
        null);
  }

  /** Compares values that have places with a forecast, which then carries them. */
  Observed<Belief> observe(
      Belief forecast,
      Blocks<PlacedValues> values,
      Blocks.Zipper<PlacedValues, Moments, PlacedValues> screen,
      Cycle cycle) {
    Split split = forecast.ensemble().propagation().tiles();
    Tiles tiles =
        new Tiles(forecast.ensemble().propagation(), forecast.ensemble().rows().cache(), null);
    Blocks<double[][]> members = tiles.state(0).rows();
    StaticMembers hybrid = filter.options.hybrid();
    if (hybrid != null) {
      members = members.map((tile, own) -> Rows.stack(own, hybrid.read(split, tile))).cache();
    }
    Blocks<PlacedComparison.Result> compared =
        TileInterpolation.apply(members, values, split)
            .zip(values, new PlacedComparison(filter, screen, cycle.draws()))
            .cache();
    Blocks<TileObservations> used = compared.map((tile, result) -> result.used());
    Localization localization = filter.options.localization();
    return new Observed<>(
        forecast
            .with(tiles)
            .plus(localization == null ? used : Halos.add(used, localization, split)),
        compared.map((tile, result) -> result.screened()),
        compared.map((tile, result) -> result.predicted()));
  }

  /** The same for a batch of an earlier time than the analysis. */
  Belief observe(Belief forecast, Observations observations, Cycle cycle) {
    Observations normal = observations.asNormal(batch -> predict(forecast, batch));
    Belief kept =
        forecast.with(
            new Tiles(forecast.ensemble().propagation(), forecast.ensemble().rows().cache(), null));
    Blocks<TileObservations> compared =
        compare(kept, normal, new Tiling(normal, filter.options), cycle)
            .map((i, tile) -> tile.observations())
            .cache();
    // Computing them now frees the members of this time.
    compared.reduce((tile, own) -> own.size(), Integer::sum);
    return kept.plus(compared);
  }

  /** Each tile with all the values that its analysis takes. */
  Blocks<TileForecast> withPending(
      Belief forecast, Observations observations, Tiling tiling, Cycle cycle) {
    Blocks<TileObservations> pending = forecast.pending();
    if (pending == null) {
      return compare(forecast, observations, tiling, cycle);
    }
    if (!observations.isEmpty()) {
      return compare(forecast, observations, tiling, cycle)
          .zip(
              pending,
              (i, tile, more) ->
                  tile.with(TileObservations.concat(List.of(tile.observations(), more))));
    }
    int size = filter.options.members();
    return forecast
        .ensemble()
        .rows()
        .zip(
            pending,
            (i, rows, values) -> {
              double[][] members = Arrays.copyOf(rows, size);
              return new TileForecast(
                  members,
                  Arrays.copyOfRange(rows, size, rows.length),
                  filter.anomalies(members, true),
                  values);
            });
  }

  private Blocks<TileForecast> compare(
      Belief forecast, Observations observations, Tiling tiling, Cycle cycle) {
    WholeMembers members =
        forecast.ensemble().wholeMembers(filter.options.lag().held(cycle.number()));
    StaticMembers hybrid = filter.options.hybrid();
    if (hybrid == null) {
      return predictObservations(members, observations, tiling, cycle.draws());
    }
    WholeMembers fixed = staticTiles(forecast, hybrid).wholeMembers(0);
    return predictObservations(members, observations, tiling, cycle.draws())
        .zip(
            predictObservations(fixed, observations, tiling, cycle.draws()),
            (i, tile, other) ->
                tile.with(tile.observations().withStatic(other.observations().predicted())));
  }

  /** Applies the sensors to whole members, and sends each tile its states and its observations. */
  private Blocks<TileForecast> predictObservations(
      WholeMembers members, Observations observations, Tiling tiling, Draws draws) {
    Propagation propagation = members.propagation();
    boolean hasValues = !observations.isEmpty();
    GaussianObservationModel model = (GaussianObservationModel) tiling.model;
    Covariance unit = Covariance.isotropic(observations.size(), 1);
    Blocks.Mapper<double[][], Transposition.MemberRows> observe =
        (block, states) ->
            new Transposition.MemberRows(
                states,
                model.isLinear() && model.matrix().isIdentity()
                    ? states
                    : Rows.each(states, model::predict),
                filter.perturbs() && hasValues
                    ? propagation.perturbations(unit, block, draws, BY_MEMBER)
                    : new double[0][]);
    Blocks<TileForecast> tiles =
        Transposition.toTiles(members.states().get().map(observe), tiling)
            .zip(
                observations.source().scatter(tiling.tiles, tiling::pick),
                (i, rows, y) ->
                    new TileForecast(
                        rows.states(),
                        new double[0][],
                        filter.anomalies(rows.states(), hasValues),
                        TileObservations.of(
                            filter.anomalies(rows.predicted(), hasValues),
                            y,
                            tiling.noise(i),
                            tiling.owned(i),
                            rows.perturbations(),
                            tiling.sites(i))));
    Blocks<double[][]> past = members.past();
    return past == null ? tiles : tiles.zip(past, (i, tile, rows) -> tile.withPast(rows));
  }
}
