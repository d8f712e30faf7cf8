package org.spindrift.sensor;

import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.spindrift.math.Vectors;

/** The values seen at one time, with their law. There may be none. */
public record Observation(Sensor sensor, double[] values) implements Serializable {

  /** Keeps the values that are not NaN, with the law of just those. */
  public static Observation ofPresent(Sensor sensor, double[] values) {
    if (Vectors.isFinite(values)) {
      return new Observation(sensor, values);
    }
    return new Observation(sensor, values).select(present(values));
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
  public GaussianSensor gaussian() {
    return (GaussianSensor) sensor;
  }

  /** Some of the values, with the law of just those. */
  public Observation select(int[] rows) {
    return new Observation(
        sensor.select(rows), Arrays.stream(rows).mapToDouble(i -> values[i]).toArray());
  }

  /** Adds the log-density of the values, given each member, to its entry. */
  public void addLogDensity(double[][] members, double[] logs) {
    sensor.addLogDensity(values, members, logs);
  }
}
