package org.spindrift.experiment;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.spindrift.observation.ObservationModel;
import org.spindrift.observation.ObservedValues;
import org.spindrift.observation.Sensor;

/**
 * Observations from files: a cycle for each time at which any sensor has a row. Value i of cycle c
 * has the place (c − 1) × width + i, and each cycle holds every sensor's values in turn.
 *
 * @param timestamps microseconds since 1970 where the times are dates, and otherwise empty
 * @param values NaN for what is missing
 * @param variances each value's own error variance, or NaN for its sensor's; empty if none has one
 * @param withheld the places that no method may see
 */
public record ObservationSeries(
    double start,
    double[] times,
    long[] timestamps,
    double[] values,
    double[] variances,
    BitSet withheld)
    implements Schedule {
  @Override
  public int trajectories() {
    return 1;
  }

  @Override
  public int cycles() {
    return times.length;
  }

  @Override
  public int burnIn() {
    return 0;
  }

  @Override
  public double time(int cycle) {
    return cycle == 0 ? start : times[cycle - 1];
  }

  @Override
  public double gap(int cycle) {
    return time(cycle) - time(cycle - 1);
  }

  public int width() {
    return values.length / times.length;
  }

  /** A new array of one cycle's values, withheld ones included. */
  public double[] row(int cycle) {
    return Arrays.copyOfRange(values, (cycle - 1) * width(), cycle * width());
  }

  @Override
  public List<ObservationSeries> series() {
    return List.of(this);
  }

  /** Which of a cycle's values are withheld. */
  public BitSet withheld(int cycle) {
    return withheld.get((cycle - 1) * width(), cycle * width());
  }

  /** A new array of one cycle's values, with NaN for the withheld ones. */
  public double[] shown(int cycle) {
    double[] row = row(cycle);
    for (int i = 0; i < row.length && !withheld.isEmpty(); i++) {
      row[i] = withheld.get((cycle - 1) * row.length + i) ? Double.NaN : row[i];
    }
    return row;
  }

  /**
   * The law of one cycle's values. A value's own variance rescales its errors, and keeps their
   * correlations.
   */
  public ObservationModel law(ObservationModel sensor, int cycle) {
    ObservationModel now = sensor.at(time(cycle));
    return variances.length == 0
        ? now
        : now.with(
            now.matrix(),
            now.noise()
                .withVariances(
                    Arrays.copyOfRange(variances, (cycle - 1) * width(), cycle * width())));
  }

  /** Whether any value of a sensor has a variance of its own. */
  public boolean hasVariances(Sensor instrument) {
    return IntStream.range(0, variances.length)
        .anyMatch(
            at ->
                at % width() >= instrument.first()
                    && at % width() < instrument.end()
                    && !Double.isNaN(variances[at]));
  }

  /** The values of one cycle that are present, withheld ones included. */
  public ObservedValues observed(int cycle) {
    double[] row = row(cycle);
    int[] entries = IntStream.range(0, row.length).filter(i -> !Double.isNaN(row[i])).toArray();
    BitSet hidden = new BitSet();
    int first = (cycle - 1) * width();
    for (int k = 0; k < entries.length; k++) {
      hidden.set(k, withheld.get(first + entries[k]));
    }
    return new ObservedValues(
        entries,
        Arrays.stream(entries).mapToDouble(i -> row[i]).toArray(),
        variances.length == 0
            ? variances
            : Arrays.stream(entries).mapToDouble(i -> variances[first + i]).toArray(),
        hidden);
  }

  /** The most values that one cycle has. */
  public int largestBatch() {
    return width();
  }

  public boolean isDated() {
    return timestamps.length > 0;
  }
}
