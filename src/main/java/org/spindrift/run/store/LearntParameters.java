package org.spindrift.run.store;

import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;
import org.spindrift.experiment.estimate.FreeParameters;

/**
 * What a method learnt before it ran.
 *
 * @param values of each key, as rows
 * @param errors the standard error of each free entry, or NaN
 * @param history the log-likelihood at the start, and after each iteration
 */
public record LearntParameters(
    List<double[][]> values, double[] errors, double[] history, boolean hasConverged)
    implements Serializable {

  /** The free parameters, set to the learnt values. */
  public FreeParameters applyTo(FreeParameters start) {
    // Format 1 learnt every entry of a covariance, whether or not it was written as 0.
    boolean isFull = errors.length > start.numbers().length;
    return new FreeParameters(
        IntStream.range(0, values.size())
            .mapToObj(k -> start.all().get(k).with(values.get(k)))
            .map(key -> isFull ? key.withFullCovariance() : key)
            .toList());
  }
}
