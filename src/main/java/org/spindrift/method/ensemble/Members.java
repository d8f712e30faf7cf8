package org.spindrift.method.ensemble;

import java.io.Serializable;
import java.util.Arrays;
import org.spindrift.blocks.Blocks;
import org.spindrift.blocks.Split;
import org.spindrift.blocks.Workspace;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.random.Draws;
import org.spindrift.math.statistics.Law;
import org.spindrift.math.statistics.Moments;
import org.spindrift.math.statistics.Shares;
import org.spindrift.method.CrpsSums;
import org.spindrift.method.Cycle;
import org.spindrift.method.Lag;
import org.spindrift.method.Scores;
import org.spindrift.method.Snapshot;
import org.spindrift.method.Verifier;
import org.spindrift.model.Transition;

/**
 * Steps shared by ensembles whose blocks are laid out as {@code [component][member]}. A smoother's
 * past states follow the state's own rows.
 */
record Members(int count, int dimension) implements Serializable {
  /** An ensemble's mean and sample variance, and its scores. */
  record Verdict(Moments moments, Scores scores) {}

  private record Summary(int count, Moments moments, CrpsSums misses) implements Serializable {
    static Summary of(double[][] states, Verifier verifier) {
      int count = states[0].length;
      double[] ones = Vectors.ones(count);
      return new Summary(
          count, Moments.of(states, ones, count), verifier.measure(states, ones, count));
    }

    Summary merge(Summary other) {
      Shares shares = Shares.of(count, other.count);
      return new Summary(
          count + other.count,
          moments.merge(other.moments, shares),
          misses.merge(other.misses, shares));
    }
  }

  static Blocks<double[][]> draw(int members, Law prior, Workspace workspace, Draws draws) {
    Split split = Split.ofMembers(members, prior.mean().length);
    return workspace.create(
        split.count(), i -> prior.draw(split.size(i), draws.stream(Draws.Purpose.PRIOR, i)));
  }

  /** The state for index −1, and otherwise a past one, counted from the oldest. */
  double[][] state(double[][] rows, int index) {
    return rows.length == dimension
        ? rows
        : Arrays.copyOfRange(rows, (index + 1) * dimension, (index + 2) * dimension);
  }

  Blocks<double[][]> advance(Blocks<double[][]> ensemble, Cycle cycle, Lag lag) {
    Transition transition = cycle.transition();
    Draws draws = cycle.draws();
    int number = cycle.place().number();
    Split split = Split.ofMembers(count, dimension);
    return ensemble.map(
        (i, block) -> {
          double[][] states = Rows.copy(state(block, -1));
          transition.advance(states, split.start(i), draws.stream(Draws.Purpose.MODEL_NOISE, i));
          return lag.held(number) == 0
              ? states
              : Rows.stack(states, lag.past(block, dimension, number));
        });
  }

  Verdict judge(Blocks<double[][]> ensemble, Verifier verifier) {
    Summary all = summary(ensemble, -1, verifier);
    Moments moments = all.moments.widened(bessel());
    return new Verdict(moments, verifier.judge(moments, all.misses, count));
  }

  Moments past(Blocks<double[][]> ensemble, int index) {
    return summary(ensemble, index, Verifier.BLIND).moments.widened(bessel());
  }

  private Summary summary(Blocks<double[][]> ensemble, int index, Verifier verifier) {
    return ensemble.reduce((i, rows) -> Summary.of(state(rows, index), verifier), Summary::merge);
  }

  Snapshot.Pair snapshots(Blocks<double[][]> forecast, Blocks<double[][]> analysis) {
    Split split = Split.ofMembers(count, dimension);
    Blocks.Mapper<double[][], Snapshot.Patch> patch =
        (i, rows) -> Snapshot.Patch.equal(split.start(i), 0, state(rows, -1), count);
    return new Snapshot.Pair(Snapshot.of(forecast, patch), Snapshot.of(analysis, patch));
  }

  /** Turns a mean square about the mean into the sample variance. A lone member has none. */
  double bessel() {
    return count == 1 ? 0 : count / (count - 1.0);
  }
}
