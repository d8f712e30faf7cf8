package org.spindrift.run.cycle;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;
import org.spindrift.blocks.AllToAll;
import org.spindrift.blocks.Blocks;
import org.spindrift.blocks.Split;
import org.spindrift.blocks.Workspace;
import org.spindrift.math.random.Draws;
import org.spindrift.math.statistics.Law;
import org.spindrift.method.bound.TrueModel;
import org.spindrift.model.Transition;
import org.spindrift.observation.ObservationModel;
import org.spindrift.observation.Observations;
import org.spindrift.run.score.Truth;

/**
 * A twin's true state in one cycle, and the values drawn from it, before any bias. It is one block,
 * which lives where {@link CycleLoop#truthWorkspace} says.
 */
record TrueState(Truth truth, double[] values) implements Serializable {

  TrueState(double[] state, double[] values) {
    this(new Truth(0, state), values);
  }

  static Blocks<TrueState> start(TrueModel model, int trajectory, Workspace workspace) {
    // Taken out here, so that the spin-up is run once, and not by every executor.
    Law prior = model.prior();
    Draws draws = model.draws(trajectory, 0);
    return workspace.create(
        1, index -> new TrueState(prior.draw(TrueModel.truthStream(draws)), new double[0]));
  }

  TrueState advance(Transition transition, ObservationModel sensors, Draws draws) {
    double[] state = truth.values().clone();
    transition.advance(state, TrueModel.truthStream(draws));
    return new TrueState(state, sensors.draw(state, draws.stream(Draws.Purpose.OBSERVATION, 0)));
  }

  /**
   * A batch's values on a cluster, in one block beside any truth. The shuffle that takes them to
   * the tiles of an analysis takes the truth along, so that scoring those tiles needs no stage of
   * its own.
   */
  static final class ClusterValues implements Observations.Values {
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
}
