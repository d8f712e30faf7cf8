package org.spindrift.run.cycle;

import org.jspecify.annotations.Nullable;
import org.spindrift.blocks.AllToAll;
import org.spindrift.blocks.Blocks;
import org.spindrift.blocks.Split;
import org.spindrift.observation.Observations;
import org.spindrift.run.score.Truth;

/**
 * A batch's values on a cluster, in one block beside any truth. The shuffle that takes them to the
 * tiles of an analysis takes the truth along, so that scoring those tiles needs no stage of its
 * own.
 */
final class ClusterValues implements Observations.Values {
  private final Blocks<TrueState> whole;

  /** Null until the values have gone to the tiles. */
  @Nullable Blocks<TrueState> tiles;

  ClusterValues(Blocks<TrueState> whole) {
    this.whole = whole;
  }

  @Override
  public double[] all() {
    return whole.map((index, state) -> state.values()).only();
  }

  @Override
  public Blocks<double[]> scatter(Split split, Blocks.Mapper<double[], double[]> picker) {
    Blocks.Mapper<TrueState, TrueState> cut =
        (tile, state) -> {
          int first = split.start(tile);
          Truth truth = new Truth(first, state.truth().of(first, split.size(tile)));
          return new TrueState(truth, picker.apply(tile, state.values()));
        };
    tiles = whole.exchange(AllToAll.scatter(split.count(), cut));
    return tiles.map((tile, state) -> state.values());
  }
}
