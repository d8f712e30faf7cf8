package org.spindrift.method.particle;

import java.io.Serializable;
import java.util.Arrays;
import org.spindrift.math.kernel.Rows;
import org.spindrift.method.LogWeights;

/** One block of weighted particles. */
public final class Particles implements Serializable {
  private static final double[][] NO_HISTORY = {};

  private final double[][] states;
  private final double[][] history;
  private final LogWeights weights;
  private final WeightSummary.WeightedMoments forecast;

  Particles(double[][] states, LogWeights weights) {
    this(states, NO_HISTORY, weights, WeightSummary.WeightedMoments.NONE);
  }

  Particles(
      double[][] states,
      double[][] history,
      LogWeights weights,
      WeightSummary.WeightedMoments forecast) {
    this.states = states;
    this.history = history;
    this.weights = weights;
    this.forecast = forecast;
  }

  /** Of {@code dimension} rows of states, and then the history. */
  static Particles of(double[][] rows, int dimension, LogWeights weights) {
    return rows.length == dimension
        ? new Particles(rows, weights)
        : new Particles(Arrays.copyOf(rows, dimension), weights)
            .withHistory(Arrays.copyOfRange(rows, dimension, rows.length));
  }

  /** Laid out as {@code [component][particle]}. */
  double[][] states() {
    return states;
  }

  /** Further rows, which follow a particle through resampling and which no move touches. */
  double[][] history() {
    return history;
  }

  /** The states, and then the history. */
  double[][] rows() {
    return history.length == 0 ? states : Rows.stack(states, history);
  }

  LogWeights weights() {
    return weights;
  }

  /** The block's moments before it was weighted, for the next summary. */
  WeightSummary.WeightedMoments forecast() {
    return forecast;
  }

  Particles with(double[][] otherStates, LogWeights otherWeights) {
    return new Particles(otherStates, history, otherWeights, forecast);
  }

  Particles withHistory(double[][] otherHistory) {
    return new Particles(states, otherHistory, weights, forecast);
  }

  Particles normalised(double logTotal) {
    return new Particles(
        states, history, weights.shifted(-logTotal), WeightSummary.WeightedMoments.NONE);
  }

  Particles unweighted(int members) {
    return new Particles(states, LogWeights.equal(states[0].length, members));
  }

  /** Every particle at one point. */
  Particles movedTo(double[] point) {
    return with(Rows.filled(point, states[0].length), weights);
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
