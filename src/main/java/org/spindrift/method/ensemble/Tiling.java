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
import org.spindrift.geometry.Geometry;
import org.spindrift.geometry.Places;
import org.spindrift.geometry.Region;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.linalg.LinearMap;
import org.spindrift.observation.ObservationModel;

/**
 * How a state is cut into tiles, and which observations each tile needs. Like the members' blocks,
 * tiles depend on the problem alone. The lists are worked out where they are used, and never
 * shipped.
 */
final class Tiling implements Serializable {
  /**
   * Each task gets a copy of a tiling, and the copies in one JVM share their lists through this.
   */
  private static volatile SoftReference<Routes> latest = new SoftReference<>(null);

  /**
   * Random, since an executor meets both its own tilings and the driver's. It decides no result.
   */
  private final long serial = ThreadLocalRandom.current().nextLong();

  private final ObservationModel model;
  private final @Nullable Localization localization;
  private final Split tiles;
  private transient volatile @Nullable Routes routes;

  /**
   * The observations of one tile.
   *
   * @param rows first those that lie in it, and then those that reach it from outside
   * @param owned how many lie in it; each observation lies in one tile
   */
  private record TileRows(int[] rows, int owned) {}

  private record Routes(long serial, @Nullable Places places, TileRows[] byTile) {}

  private Tiling(ObservationModel model, @Nullable Localization localization) {
    this.model = model;
    this.localization = localization;
    tiles = tiles(model.matrix().columns());
  }

  /** A fixed network keeps its tiling, and so its index, from one cycle to the next. */
  static Tiling reuse(
      @Nullable Tiling last, ObservationModel model, @Nullable Localization localization) {
    return last != null && last.model.equals(model) ? last : new Tiling(model, localization);
  }

  /** Long enough that the halo is a small share, and short enough to stay in the cache. */
  static Split tiles(int dimension) {
    return Split.bySize(dimension, Math.max(512, Math.min(4096, dimension / 64)));
  }

  Split tiles() {
    return tiles;
  }

  ObservationModel model() {
    return model;
  }

  private TileRows byTile(int tile) {
    return routes().byTile[tile];
  }

  /** How many of a tile's observations lie in it. They come first. */
  int owned(int tile) {
    return byTile(tile).owned;
  }

  Places places(int tile) {
    return Objects.requireNonNull(routes().places).select(byTile(tile).rows);
  }

  Covariance noise(int tile) {
    int[] rows = byTile(tile).rows;
    if (rows.length == model.size() && rows.length == byTile(tile).owned) {
      return model.noise();
    }
    LinearMap root = model.noise().root();
    return new Covariance(
        LinearMap.diagonal(Arrays.stream(rows).mapToDouble(root::pivot).toArray()));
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
    IntStream.Builder[] lists =
        Stream.generate(IntStream::builder).limit(tiles.count()).toArray(IntStream.Builder[]::new);
    for (int row = 0; row < matrix.rows(); row++) {
      int component = places == null ? matrix.heaviestColumn(row) : places.nearestComponent(row);
      lists[isIndependent ? tiles.partOf(component) : 0].add(row);
    }
    return new Routes(
        serial,
        places,
        withHalos(Arrays.stream(lists).map(list -> list.build().toArray()).toList(), places));
  }

  private TileRows[] withHalos(List<int[]> owned, @Nullable Places places) {
    if (localization == null || places == null) {
      return owned.stream().map(rows -> new TileRows(rows, rows.length)).toArray(TileRows[]::new);
    }
    Geometry geometry = localization.geometry();
    double radius = 2 * localization.halfWidth();
    // A centre may lie outside the tile that owns it, so the outlines are those of the places.
    List<Region> regions = owned.stream().map(rows -> places.select(rows).region()).toList();
    TileRows[] byTile = new TileRows[tiles.count()];
    for (int tile = 0; tile < byTile.length; tile++) {
      Region region = geometry.region(tiles.start(tile), tiles.start(tile + 1));
      IntStream.Builder halo = IntStream.builder();
      for (int other = 0; other < byTile.length; other++) {
        if (other != tile && geometry.mayReach(region, regions.get(other), radius)) {
          Arrays.stream(owned.get(other))
              .filter(row -> places.mayReach(region, row, radius))
              .forEach(halo);
        }
      }
      byTile[tile] =
          new TileRows(
              IntStream.concat(Arrays.stream(owned.get(tile)), halo.build()).toArray(),
              owned.get(tile).length);
    }
    return byTile;
  }

  /** The entries of a vector of observations that a tile needs. */
  double[] pick(int tile, double[] all) {
    int[] rows = byTile(tile).rows;
    double[] picked = new double[rows.length];
    for (int i = 0; i < rows.length; i++) {
      picked[i] = all[rows[i]];
    }
    return picked;
  }
}
