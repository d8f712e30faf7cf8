package org.spindrift.observation;

import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.spindrift.math.kernel.Vectors;

/** The values seen at one time, with their law. There may be none. */
public record Observations(ObservationModel observationModel, double[] values)
    implements Serializable {

  /** Keeps the values that are not NaN, with the law of just those. */
  public static Observations ofPresent(ObservationModel observationModel, double[] values) {
    if (Vectors.isFinite(values)) {
      return new Observations(observationModel, values);
    }
    return new Observations(observationModel, values).select(present(values));
  }

  /** The places of the values that are not NaN. */
  public static int[] present(double[] values) {
    return IntStream.range(0, values.length).filter(i -> !Double.isNaN(values[i])).toArray();
  }

  public int size() {
    return values.length;
  }

  public boolean isEmpty() {
    return values.length == 0;
  }

  /** For methods that have refused every other kind of sensor. */
  public GaussianObservationModel gaussian() {
    return (GaussianObservationModel) observationModel;
  }

  /** Some of the values, with the law of just those. */
  public Observations select(int[] rows) {
    return new Observations(
        observationModel.select(rows), Arrays.stream(rows).mapToDouble(i -> values[i]).toArray());
  }

  /** Adds the log-density of the values, given each member, to its entry. */
  public void addLogDensity(double[][] members, double[] logs) {
    observationModel.addLogDensity(values, members, logs);
  }
}
