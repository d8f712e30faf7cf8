package org.spindrift.method.ensemble;

import java.io.Serializable;
import java.lang.ref.SoftReference;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.spindrift.blocks.Split;
import org.spindrift.geometry.Places;
import org.spindrift.geometry.Region;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.linalg.LinearMap;
import org.spindrift.method.ensemble.local.LetkfWeights;
import org.spindrift.method.ensemble.local.LocalObservations;
import org.spindrift.method.ensemble.local.Localization;
import org.spindrift.observation.ObservationModel;

/**
 * How a state is cut into tiles, and which observations each tile needs. Like the members' blocks,
 * tiles depend on the problem alone. The lists are worked out where they are used, and never
 * shipped.
 */
final class Tiling implements Serializable {
  /** Each task gets a copy of a tiling. The copies in one JVM share their lists through this. */
  private static volatile SoftReference<Routes> latest = new SoftReference<>(null);

  /** Random, since an executor meets its own tilings and the driver's. It decides no result. */
  private final long serial = ThreadLocalRandom.current().nextLong();

  final ObservationModel model;
  final Split tiles;
  private final @Nullable Localization localization;
  private transient volatile @Nullable Routes routes;

  /**
   * The observations of each tile.
   *
   * @param rows first those that lie in it, and then those that reach it from outside
   * @param owned how many lie in it; each observation lies in one tile
   */
  private record Routes(long serial, @Nullable Places places, int[][] rows, int[] owned) {}

  Tiling(ObservationModel model, @Nullable Localization localization) {
    this.model = model;
    this.localization = localization;
    tiles = tiles(model.matrix().columns());
  }

  /** Long enough that the halo is a small share, and short enough to stay in the cache. */
  static Split tiles(int dimension) {
    return Split.bySize(dimension, Math.max(512, Math.min(4096, dimension / 64)));
  }

  /** How many of a tile's observations lie in it. They come first. */
  int owned(int tile) {
    return routes().owned[tile];
  }

  /** The entries of a vector of observations that a tile needs. */
  double[] pick(int tile, double[] all) {
    int[] rows = routes().rows[tile];
    double[] picked = new double[rows.length];
    Arrays.setAll(picked, i -> all[rows[i]]);
    return picked;
  }

  Covariance noise(int tile) {
    IntStream rows = Arrays.stream(routes().rows[tile]);
    return owned(tile) == model.size()
        ? model.noise()
        : new Covariance(
            LinearMap.diagonal(rows.mapToDouble(model.noise().root()::pivot).toArray()));
  }

  /** The local analysis of some anomalies of a tile's components. */
  LetkfWeights weights(int tile, TileForecast forecast, double[][] anomalies) {
    Localization own = Objects.requireNonNull(localization);
    Places places = Objects.requireNonNull(routes().places).select(routes().rows[tile]);
    var near = new LocalObservations(places, forecast.predicted(), forecast.innovations());
    return new LetkfWeights(own.geometry(), own.halfWidth(), tiles.start(tile), anomalies, near);
  }

  private Routes routes() {
    Routes known = routes;
    if (known == null) {
      known = latest.get();
      known = known != null && known.serial == serial ? known : route();
      routes = known;
      latest = new SoftReference<>(known);
    }
    return known;
  }

  private Routes route() {
    LinearMap matrix = model.matrix();
    Places places = localization == null ? null : localization.geometry().centres(matrix);
    // Correlated errors must be whitened together, so one tile takes them all.
    boolean isIndependent = model.noise().isDiagonal();
    var lists = Stream.generate(IntStream::builder).limit(tiles.count()).toList();
    for (int row = 0; row < matrix.rows(); row++) {
      int component = places == null ? matrix.heaviestColumn(row) : places.nearestComponent(row);
      lists.get(isIndependent ? tiles.partOf(component) : 0).add(row);
    }
    int[][] owned = lists.stream().map(list -> list.build().toArray()).toArray(int[][]::new);
    int[][] rows =
        localization == null || places == null ? owned : withHalos(owned, places, localization);
    return new Routes(serial, places, rows, Arrays.stream(owned).mapToInt(r -> r.length).toArray());
  }

  private int[][] withHalos(int[][] owned, Places places, Localization reach) {
    double radius = 2 * reach.halfWidth();
    // A centre may lie outside the tile that owns it, so the outlines are those of the places.
    List<Region> regions = Arrays.stream(owned).map(rows -> places.select(rows).region()).toList();
    int[][] rows = new int[owned.length][];
    for (int tile = 0; tile < rows.length; tile++) {
      Region region = reach.geometry().region(tiles.start(tile), tiles.start(tile + 1));
      IntStream.Builder all = IntStream.builder();
      Arrays.stream(owned[tile]).forEach(all);
      for (int other = 0; other < rows.length; other++) {
        if (other != tile && reach.geometry().mayReach(region, regions.get(other), radius)) {
          Arrays.stream(owned[other]).filter(i -> places.mayReach(region, i, radius)).forEach(all);
        }
      }
      rows[tile] = all.build().toArray();
    }
    return rows;
  }
}
