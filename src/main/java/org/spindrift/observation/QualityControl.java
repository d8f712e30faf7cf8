package org.spindrift.observation;

import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.spindrift.math.statistics.Moments;

/**
 * The background check: a value is rejected if it lies further from its forecast than its sensor's
 * gate, counted in standard deviations of the innovation. Each value is judged by itself.
 */
public final class QualityControl implements Serializable {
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

  /**
   * Asks {@code forecast} for the moments of just the values that have a gate.
   *
   * @param leftOut the indices of values that are neither to be judged nor accepted
   */
  public Screened screen(
      Observations observations, BitSet leftOut, Function<Observations, Moments> forecast) {
    BitSet rejected = new BitSet(0);
    int[] entries = observations.entries();
    int[] gated =
        hasGates()
            ? where(entries, k -> Double.isFinite(gates[entries[k]]) && !leftOut.get(k))
            : new int[0];
    if (gated.length > 0) {
      Observations checked = observations.select(gated);
      Moments expected = forecast.apply(checked);
      double[] values = checked.valuesNear(expected.mean());
      for (int k = 0; k < gated.length; k++) {
        rejected.set(
            gated[k],
            rejects(entries[gated[k]], values[k] - expected.mean()[k], expected.variance()[k]));
      }
    }
    return rejected.isEmpty() && leftOut.isEmpty()
        ? new Screened(observations, rejected)
        : new Screened(
            observations.select(where(entries, k -> !rejected.get(k) && !leftOut.get(k))),
            rejected);
  }

  /** Judges one innovation, if there are gates. */
  public boolean rejects(int entry, double innovation, double variance) {
    return Math.abs(innovation) > gates[entry] * Math.sqrt(variance);
  }

  private static int[] where(int[] entries, IntPredicate isChosen) {
    return IntStream.range(0, entries.length).filter(isChosen).toArray();
  }
}
