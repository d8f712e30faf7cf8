package org.spindrift.method.ensemble;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.spindrift.blocks.Blocks;
import org.spindrift.blocks.SparseExchange;
import org.spindrift.blocks.Split;
import org.spindrift.geometry.Geometry;
import org.spindrift.geometry.Places;
import org.spindrift.geometry.Region;
import org.spindrift.method.ensemble.local.Localization;

/** Copies observations to every tile within their localisation radius. */
final class Halos implements Blocks.Mapper<TileObservations, Map<Integer, TileObservations>> {
  private final Localization localization;
  private final Split tiles;
  private transient volatile @Nullable List<Region> regions;

  private Halos(Localization localization, Split tiles) {
    this.localization = localization;
    this.tiles = tiles;
  }

  /** Gives each tile the values of the others that may reach it, beside its own. */
  static Blocks<TileObservations> add(
      Blocks<TileObservations> own, Localization localization, Split tiles) {
    return own.exchange(new SparseExchange<>(tiles.count(), new Halos(localization, tiles)))
        .map((tile, parts) -> TileObservations.concat(parts));
  }

  @Override
  public Map<Integer, TileObservations> apply(int tile, TileObservations own) {
    Geometry geometry = localization.geometry();
    Places places = own.sites().places(geometry);
    Region outline = places.region();
    double largest = own.sites().largestRadius(localization);
    Map<Integer, TileObservations> messages = new HashMap<>(Map.of(tile, own));
    for (int other = 0; other < tiles.count() && own.size() > 0; other++) {
      Region region = regions().get(other);
      if (other != tile && geometry.mayReach(region, outline, largest)) {
        int[] rows =
            IntStream.range(0, own.size())
                .filter(k -> places.mayReach(region, k, own.sites().radius(k, localization)))
                .toArray();
        messages.put(other, own.halo(rows, geometry));
      }
    }
    return messages;
  }

  private List<Region> regions() {
    List<Region> known = regions;
    if (known == null) {
      known =
          IntStream.range(0, tiles.count())
              .mapToObj(
                  tile -> localization.geometry().region(tiles.start(tile), tiles.start(tile + 1)))
              .toList();
      regions = known;
    }
    return known;
  }
}
