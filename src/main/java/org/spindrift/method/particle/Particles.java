package org.spindrift.method.particle;

import java.io.Serializable;
import java.util.Arrays;
import org.spindrift.math.kernel.Rows;
import org.spindrift.method.Snapshot;

/** One block of weighted particles. */
public final class Particles implements Serializable {
  private static final double[][] NO_BAGGAGE = {};

  private final double[][] states;
  private final double[][] baggage;
  private final LogWeights weights;
  private final WeightSummary.Mass forecast;

  Particles(double[][] states, LogWeights weights) {
    this(states, NO_BAGGAGE, weights, WeightSummary.Mass.NONE);
  }

  Particles(
      double[][] states, double[][] baggage, LogWeights weights, WeightSummary.Mass forecast) {
    this.states = states;
    this.baggage = baggage;
    this.weights = weights;
    this.forecast = forecast;
  }

  /** Of {@code dimension} rows of states, and then the baggage. */
  static Particles of(double[][] rows, int dimension, LogWeights weights) {
    return rows.length == dimension
        ? new Particles(rows, weights)
        : new Particles(Arrays.copyOf(rows, dimension), weights)
            .carrying(Arrays.copyOfRange(rows, dimension, rows.length));
  }

  /** Laid out as {@code [component][particle]}. */
  double[][] states() {
    return states;
  }

  /** Further rows, which follow a particle through resampling and which no move touches. */
  double[][] baggage() {
    return baggage;
  }

  /** The states, and then the baggage. */
  double[][] rows() {
    return baggage.length == 0 ? states : Rows.stack(states, baggage);
  }

  LogWeights weights() {
    return weights;
  }

  /** The block's moments before it was weighted, riding along to the next census. */
  WeightSummary.Mass forecast() {
    return forecast;
  }

  Particles with(double[][] otherStates, LogWeights otherWeights) {
    return new Particles(otherStates, baggage, otherWeights, forecast);
  }

  Particles carrying(double[][] otherBaggage) {
    return new Particles(states, otherBaggage, weights, forecast);
  }

  Particles normalised(double logTotal) {
    return new Particles(states, baggage, weights.shifted(-logTotal), WeightSummary.Mass.NONE);
  }

  Particles unweighted(int members) {
    return new Particles(states, LogWeights.equal(states[0].length, members));
  }

  /** Every particle at one point. */
  Particles movedTo(double[] point) {
    return with(Rows.filled(point, states[0].length), weights);
  }

  /** Of a block whose weights are shares of the whole. */
  Snapshot.Patch patch(int firstMember) {
    return new Snapshot.Patch(
        firstMember, 0, states, Arrays.stream(weights.values()).map(Math::exp).toArray());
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
