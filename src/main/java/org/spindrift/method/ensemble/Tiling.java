package org.spindrift.method.ensemble;

import java.io.Serializable;
import java.lang.ref.SoftReference;
import java.util.Arrays;
import java.util.List;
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
import org.spindrift.method.ensemble.local.Localization;
import org.spindrift.observation.ObservationModel;
import org.spindrift.observation.Observations;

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
  private final int[] entries;
  private final EnsembleOptions options;
  private transient volatile @Nullable Routes routes;

  /**
   * The observations of each tile.
   *
   * @param rows first those that lie in it, and then those that reach it from outside
   * @param owned how many lie in it; each observation lies in one tile
   */
  private record Routes(long serial, ObservationSites sites, int[][] rows, int[] owned) {}

  Tiling(Observations observations, EnsembleOptions options) {
    this.options = options;
    model = observations.model();
    entries = options.sensors().isEmpty() ? new int[0] : observations.entries();
    tiles = options.tiles(model.matrix().columns());
  }

  /** Whether a batch comes from the same network. */
  boolean fits(Observations observations) {
    return model.equals(observations.model())
        && (options.sensors().isEmpty() || Arrays.equals(entries, observations.entries()));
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
    return ObservationSites.pick(all, routes().rows[tile]);
  }

  Covariance noise(int tile) {
    IntStream rows = Arrays.stream(routes().rows[tile]);
    return owned(tile) == model.size()
        ? model.noise()
        : new Covariance(
            LinearMap.diagonal(rows.mapToDouble(model.noise().root()::pivot).toArray()));
  }

  ObservationSites sites(int tile) {
    Localization localization = options.localization();
    return localization == null
        ? ObservationSites.NONE
        : routes().sites.select(routes().rows[tile], localization.geometry());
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
    Localization localization = options.localization();
    ObservationSites sites = localization == null ? ObservationSites.NONE : locate(localization);
    // Correlated errors must be whitened together, so one tile takes them all.
    boolean isIndependent = model.noise().isDiagonal();
    var lists = Stream.generate(IntStream::builder).limit(tiles.count()).toList();
    for (int row = 0; row < matrix.rows(); row++) {
      int component = localization == null ? matrix.heaviestColumn(row) : sites.nearest()[row];
      lists.get(isIndependent ? tiles.partOf(component) : 0).add(row);
    }
    int[][] owned = lists.stream().map(list -> list.build().toArray()).toArray(int[][]::new);
    int[][] rows = localization == null ? owned : withHalos(owned, sites, localization);
    return new Routes(serial, sites, rows, Arrays.stream(owned).mapToInt(r -> r.length).toArray());
  }

  /** Each value lies at the centre of what it reads, unless its sensor has a position. */
  private ObservationSites locate(Localization localization) {
    Geometry geometry = localization.geometry();
    LinearMap matrix = model.matrix();
    Places places = geometry.centres(matrix);
    double[] levels = new double[matrix.rows()];
    for (int row = 0; row < levels.length; row++) {
      double total = 0;
      for (int k = matrix.start(row); k < matrix.start(row + 1); k++) {
        total += Math.abs(matrix.value(k));
        levels[row] += Math.abs(matrix.value(k)) * geometry.level(matrix.column(k));
      }
      levels[row] = total > 0 ? levels[row] / total : 0;
    }
    options.sensors().move(entries, places.points(), levels);
    return new ObservationSites(
        places.nearest(),
        places.points(),
        levels,
        options.sensors().halfWidths(entries, localization));
  }

  private int[][] withHalos(int[][] owned, ObservationSites sites, Localization localization) {
    Geometry geometry = localization.geometry();
    Places places = sites.places(geometry);
    double largest = sites.largestRadius(localization);
    // A centre may lie outside the tile that owns it, so the outlines are those of the places.
    List<Region> regions = Arrays.stream(owned).map(rows -> places.select(rows).region()).toList();
    int[][] rows = new int[owned.length][];
    for (int tile = 0; tile < rows.length; tile++) {
      Region region = geometry.region(tiles.start(tile), tiles.start(tile + 1));
      IntStream.Builder all = IntStream.builder();
      Arrays.stream(owned[tile]).forEach(all);
      for (int other = 0; other < rows.length; other++) {
        if (other != tile && geometry.mayReach(region, regions.get(other), largest)) {
          Arrays.stream(owned[other])
              .filter(i -> places.mayReach(region, i, sites.radius(i, localization)))
              .forEach(all);
        }
      }
      rows[tile] = all.build().toArray();
    }
    return rows;
  }
}
