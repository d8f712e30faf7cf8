package org.spindrift.run.cycle;

import org.jspecify.annotations.Nullable;
import org.spindrift.blocks.Blocks;
import org.spindrift.blocks.Scatter;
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
  private @Nullable Blocks<TrueState> tiles;

  ClusterValues(Blocks<TrueState> whole) {
    this.whole = whole;
  }

  @Override
  public double[] all() {
    return whole.map((index, state) -> state.values()).only();
  }

  @Override
  public Blocks<double[]> scatter(Split split, Blocks.Mapper<double[], double[]> picker) {
    tiles =
        whole.exchange(
            new Scatter<>(
                split.count(),
                (tile, state) ->
                    new TrueState(
                        new Truth(
                            split.start(tile),
                            state.truth().of(split.start(tile), split.size(tile))),
                        picker.apply(tile, state.values()))));
    return tiles.map((tile, state) -> state.values());
  }

  /** The truth of each tile, or null if the values have not gone to any. */
  @Nullable Blocks<Truth> truthOfTiles() {
    return tiles == null ? null : tiles.map((tile, state) -> state.truth());
  }
}
