package org.spindrift.experiment;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.spindrift.experiment.data.ObservationSeries;
import org.spindrift.experiment.data.Schedule;
import org.spindrift.observation.ObservedValues;

/**
 * A series without replicates as one full table, which is easy to compare with a file. Entry i of
 * cycle c has the index (c − 1) × width + i, and NaN stands for what is missing.
 */
public record DenseSeries(
    double start,
    double[] times,
    long[] timestamps,
    double[] values,
    double[] variances,
    BitSet withheld) {

  public static DenseSeries of(Schedule schedule) {
    ObservationSeries series = (ObservationSeries) schedule;
    double[] values = new double[series.cycles() * series.width()];
    Arrays.fill(values, Double.NaN);
    double[] variances = values.clone();
    BitSet withheld = new BitSet();
    for (int cycle = 1; cycle <= series.cycles(); cycle++) {
      assertThat(series.hasReplicates(cycle)).isFalse();
      ObservedValues batch = series.observed(cycle);
      for (int i = 0; i < batch.values().length; i++) {
        int at = (cycle - 1) * series.width() + batch.entries()[i];
        values[at] = batch.values()[i];
        variances[at] = batch.variances().length == 0 ? Double.NaN : batch.variances()[i];
        withheld.set(at, batch.withheld().get(i));
      }
    }
    double[] times = IntStream.rangeClosed(1, series.cycles()).mapToDouble(series::time).toArray();
    return new DenseSeries(series.time(0), times, series.timestamps(), values, variances, withheld);
  }

  public int cycles() {
    return times.length;
  }

  public double[] row(int cycle) {
    int width = values.length / times.length;
    return Arrays.copyOfRange(values, (cycle - 1) * width, cycle * width);
  }
}
