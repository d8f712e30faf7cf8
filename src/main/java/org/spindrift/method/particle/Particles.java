package org.spindrift.method.particle;

import java.io.Serializable;
import java.util.Arrays;
import org.spindrift.math.kernel.Rows;
import org.spindrift.method.LogWeights;
import org.spindrift.method.LostMembers;
import org.spindrift.method.NonFiniteMembers;
import org.spindrift.method.particle.WeightSummary.WeightedMoments;

/**
 * One block of weighted particles.
 *
 * @param states laid out as {@code [component][particle]}
 * @param history further rows, which follow a particle through resampling and no move touches
 * @param forecast the block's moments before it was weighted, for the next summary
 * @param lost those that have lost their weight in this cycle, for the same summary
 */
record Particles(
    double[][] states,
    double[][] history,
    LogWeights weights,
    WeightedMoments forecast,
    LostMembers lost)
    implements Serializable {

  Particles(double[][] states, LogWeights weights) {
    this(states, new double[0][], weights, WeightedMoments.NONE, LostMembers.NONE);
  }

  /** Of {@code dimension} rows of states, and then the history. */
  static Particles of(double[][] rows, int dimension, LogWeights weights) {
    double[][] history = Arrays.copyOfRange(rows, dimension, rows.length);
    return new Particles(
        Arrays.copyOf(rows, dimension), history, weights, WeightedMoments.NONE, LostMembers.NONE);
  }

  int size() {
    return states[0].length;
  }

  /** The states, and then the history. */
  double[][] rows() {
    return history.length == 0 ? states : Rows.stack(states, history);
  }

  Particles with(double[][] otherStates, LogWeights otherWeights) {
    return new Particles(otherStates, history, otherWeights, forecast, lost);
  }

  Particles withHistory(double[][] otherHistory) {
    return new Particles(states, otherHistory, weights, forecast, lost);
  }

  Particles withForecast(WeightedMoments moments) {
    return new Particles(states, history, weights, moments, lost);
  }

  Particles losing(LostMembers more) {
    return more.isEmpty()
        ? this
        : new Particles(states, history, weights, forecast, lost.plus(more));
  }

  /**
   * Takes all weight from the particles whose state has no value. A weight of 0 would not keep NaN
   * out of a sum, so they also take the state of another, or zeros.
   */
  Particles withoutUndefined() {
    NonFiniteMembers all = NonFiniteMembers.in(states);
    if (all.isEmpty()) {
      return this;
    }
    double[] logs = weights.logs().clone();
    all.members().stream().forEach(j -> logs[j] = Double.NEGATIVE_INFINITY);
    double[][] defined =
        all.count() == size()
            ? Rows.zeros(states.length, size())
            : AncestorIndices.gather(states, all.donors(size()));
    return with(defined, LogWeights.of(logs, weights.shift()))
        .losing(LostMembers.toModel(NonFiniteMembers.in(states, weights.relative()), 0));
  }

  Particles normalised(double logTotal) {
    return new Particles(
        states, history, weights.shifted(-logTotal), WeightedMoments.NONE, LostMembers.NONE);
  }

  double[][] toRows() {
    return Rows.stack(rows(), weights.logs(), new double[] {weights.shift(), states.length});
  }

  static Particles fromRows(double[][] rows) {
    int count = rows.length - 2;
    double[] last = rows[count + 1];
    return of(Arrays.copyOf(rows, count), (int) last[1], LogWeights.of(rows[count], last[0]));
  }
}
