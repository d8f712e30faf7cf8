package org.spindrift.method.ensemble;

import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import org.spindrift.blocks.Blocks;
import org.spindrift.blocks.Split;
import org.spindrift.math.kernel.Rows;
import org.spindrift.method.Filter.Replaced;
import org.spindrift.method.LostMembers;
import org.spindrift.method.NonFiniteMembers;
import org.spindrift.method.ensemble.Ensemble.MemberBlocks;
import org.spindrift.method.ensemble.Ensemble.Tiles;
import org.spindrift.observation.GaussianObservationModel;
import org.spindrift.observation.Observations;

/**
 * Replaces each member that has no value by a copy of one that has. Unlike a draw from the
 * survivors' normal law, a copy is sure to lie where the formulas are defined.
 *
 * @param pastStates how many a smoother holds; they are copied with their member
 * @param canCopy false if the members are not exchangeable
 */
record MemberReplacement(int pastStates, boolean canCopy) {
  /** An ensemble of this size is worth an analysis, however many members it has lost. */
  private static final int ENOUGH = 20;

  /**
   * Members for which a sensor has no value are replaced too, unless too few would be left. Those
   * values are then left out.
   */
  Replaced<Ensemble> apply(Ensemble forecast, Observations observations) {
    int members = forecast.propagation().members();
    NonFiniteMembers states = find(forecast, rows -> rows, state -> state);
    LostMembers lost = LostMembers.toModel(states, 0);
    if (!states.isEmpty() && (!canCopy || members - states.count() < 2)) {
      throw new LostMembers.AllLostException(lost);
    }
    Ensemble whole = replace(forecast, states);
    if (observations.isEmpty() || observations.gaussian().isLinear()) {
      return new Replaced<>(whole, lost, new BitSet(0));
    }
    GaussianObservationModel sensors = observations.gaussian();
    NonFiniteMembers predicted = find(whole, sensors::predict, sensors::predict);
    int survivors = members - predicted.count();
    return canCopy && survivors >= Math.max(2, Math.min(ENOUGH, members / 2.0))
        ? new Replaced<>(
            replace(whole, predicted),
            lost.plus(LostMembers.toSensors(predicted, observations)),
            new BitSet(0))
        : new Replaced<>(whole, lost, predicted.quantities());
  }

  /** Some quantities of a state, or of members as {@code [component][member]}. */
  @FunctionalInterface
  private interface Quantities<T> extends Serializable {
    T of(T states);
  }

  private NonFiniteMembers find(
      Ensemble ensemble, Quantities<double[][]> ofMembers, Quantities<double[]> ofState) {
    Split split = ensemble.propagation().blocks();
    Blocks<NonFiniteMembers> found =
        ensemble instanceof MemberBlocks blocks
            ? blocks.state(0).map((i, rows) -> NonFiniteMembers.in(ofMembers.of(rows)))
            : ensemble
                .wholeMembers(0)
                .states()
                .cache()
                .map((i, rows) -> NonFiniteMembers.inMembers(Rows.each(rows, ofState::of)));
    return found.reduce((i, own) -> own.from(split.start(i)), NonFiniteMembers::union);
  }

  /** A tile has all the members, so the copies are made there. */
  private Ensemble replace(Ensemble ensemble, NonFiniteMembers lost) {
    if (lost.isEmpty()) {
      return ensemble;
    }
    int members = ensemble.propagation().members();
    int[] donors = lost.donors(members);
    Blocks.Mapper<double[][], double[][]> copy =
        (tile, rows) -> {
          double[][] copied = new double[rows.length][];
          Arrays.setAll(copied, k -> rows[k - k % members + donors[k % members]]);
          return copied;
        };
    Blocks<double[][]> rows = ensemble.wholeMembers(pastStates).rows().map(copy).cache();
    Tiles tiles = new Tiles(ensemble.propagation(), rows, null);
    return ensemble instanceof MemberBlocks
        ? tiles.memberBlocks(pastStates)
        : tiles.wholeMembers(pastStates);
  }
}
