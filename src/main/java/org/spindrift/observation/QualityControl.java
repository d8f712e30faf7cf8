package org.spindrift.observation;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.spindrift.math.statistics.Moments;

/**
 * The background check: a value is rejected if it lies further from its forecast than its sensor's
 * gate, counted in standard deviations of the innovation. Each value is judged by itself.
 */
public final class QualityControl {
  /** The gate of each entry; empty if no sensor has one. */
  private final double[] gates;

  /** What is left of a batch, and the indices in that batch of the rejected values. */
  public record Screened(Observations accepted, BitSet rejected) {}

  public QualityControl(List<Sensor> sensors) {
    boolean hasGates = sensors.stream().anyMatch(sensor -> Double.isFinite(sensor.gate()));
    gates = new double[hasGates ? sensors.get(sensors.size() - 1).end() : 0];
    if (hasGates) {
      sensors.forEach(sensor -> Arrays.fill(gates, sensor.first(), sensor.end(), sensor.gate()));
    }
  }

  public boolean hasGates() {
    return gates.length > 0;
  }

  /** Asks {@code forecast} for the moments of just the values that have a gate. */
  public Screened screen(Observations observations, Function<Observations, Moments> forecast) {
    BitSet rejected = new BitSet(0);
    int[] entries = observations.entries();
    int[] gated =
        hasGates()
            ? IntStream.range(0, entries.length)
                .filter(k -> Double.isFinite(gates[entries[k]]))
                .toArray()
            : new int[0];
    if (gated.length == 0) {
      return new Screened(observations, rejected);
    }
    Observations checked = observations.select(gated);
    Moments expected = forecast.apply(checked);
    for (int k = 0; k < gated.length; k++) {
      double distance = Math.abs(checked.values()[k] - expected.mean()[k]);
      rejected.set(
          gated[k], distance > gates[entries[gated[k]]] * Math.sqrt(expected.variance()[k]));
    }
    return new Screened(
        rejected.isEmpty()
            ? observations
            : observations.select(
                IntStream.range(0, entries.length).filter(k -> !rejected.get(k)).toArray()),
        rejected);
  }
}
