package org.spindrift.observation.placed;

import java.io.Serializable;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.spindrift.blocks.Split;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.linalg.LinearMap;
import org.spindrift.math.statistics.Moments;
import org.spindrift.observation.GaussianObservationModel;
import org.spindrift.observation.Observations;

/**
 * The values of one cycle that lie in one tile of the state, each with its place and its operator.
 * A value lies in the tile of its nearest component. Those without one are spread over the tiles.
 *
 * @param entries each value's row in the observation model of all the sensors
 * @param times the model time of the forecast that each is compared with
 * @param places three numbers for each: latitude and longitude, or x and y, and then depth or NaN
 * @param values as they were read, with their biases
 * @param variances of their errors
 * @param operator has a row for each value, which is empty unless it is used or withheld
 * @param nearest the component in whose grid cell each lies; −1 outside the grid and on land
 */
public record PlacedValues(
    int[] entries,
    double[] times,
    double[] places,
    double[] values,
    double[] variances,
    ValueStatus[] statuses,
    LinearMap operator,
    int[] nearest)
    implements Serializable {

  /**
   * The tiles of a state that has such values. They are long, since each also needs the values in a
   * halo around it. Like all blocks, they depend on the problem alone.
   */
  public static Split tiles(int dimension) {
    return Split.bySize(dimension, Math.max(512, Math.min(1 << 16, dimension / 32)));
  }

  public int size() {
    return entries.length;
  }

  public int[] where(IntPredicate isChosen) {
    return IntStream.range(0, size()).filter(isChosen).toArray();
  }

  /** The values that have an operator. Of super-observations' parts there may be many more. */
  public int[] interpolated() {
    return where(k -> operator.start(k + 1) > operator.start(k));
  }

  /** The moments of all the values, from those of the {@link #interpolated}; NaN for the others. */
  public Moments spread(Moments ofInterpolated) {
    int[] rows = interpolated();
    Moments all =
        new Moments(Vectors.filled(size(), Double.NaN), Vectors.filled(size(), Double.NaN));
    for (int k = 0; k < rows.length; k++) {
      all.mean()[rows[k]] = ofInterpolated.mean()[k];
      all.variance()[rows[k]] = ofInterpolated.variance()[k];
    }
    return all;
  }

  public PlacedValues select(int[] rows) {
    double[] chosen = new double[3 * rows.length];
    Arrays.setAll(chosen, i -> places[3 * rows[i / 3] + i % 3]);
    return new PlacedValues(
        Arrays.stream(rows).map(k -> entries[k]).toArray(),
        Arrays.stream(rows).mapToDouble(k -> times[k]).toArray(),
        chosen,
        Arrays.stream(rows).mapToDouble(k -> values[k]).toArray(),
        Arrays.stream(rows).mapToDouble(k -> variances[k]).toArray(),
        Arrays.stream(rows).mapToObj(k -> statuses[k]).toArray(ValueStatus[]::new),
        operator.select(rows),
        Arrays.stream(rows).map(k -> nearest[k]).toArray());
  }

  /** The rows as a batch for a method that takes all its values in one JVM. */
  public Observations asBatch() {
    return new Observations(
        GaussianObservationModel.linear(operator, Covariance.diagonal(variances)), entries, values);
  }

  public PlacedValues withValues(double[] others) {
    return new PlacedValues(entries, times, places, others, variances, statuses, operator, nearest);
  }

  public PlacedValues with(ValueStatus[] others) {
    return new PlacedValues(entries, times, places, values, variances, others, operator, nearest);
  }
}
