package org.spindrift.experiment.data;

import java.io.Serializable;
import java.nio.IntBuffer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.spindrift.observation.ObservedValues;
import org.spindrift.observation.Sensor;
import org.spindrift.observation.placed.PlacedSource;

/**
 * Observations from files: a batch of values for each time at which any sensor has a row. They are
 * held as compressed rows, so memory follows the number of values that are present.
 *
 * @param start the prior's time
 * @param timestamps each cycle's date in microseconds since 1970; empty if the times are numbers
 * @param width the number of entries of all the sensors together
 * @param entries those of each cycle. Cycles that have equal entries share one array
 * @param offsets cycle c has the values from offsets[c − 1] up to offsets[c]
 * @param largestBatch the most values that one cycle has
 * @param gathering null unless analysis gathers the rows
 * @param placed null unless some sensor's rows have places
 */
public record ObservationSeries(
    double start,
    double[] times,
    long[] timestamps,
    ModelClock clock,
    int width,
    int[][] entries,
    int[] offsets,
    double[] values,
    double[] variances,
    BitSet withheld,
    int largestBatch,
    @Nullable Gathering gathering,
    @Nullable PlacedSource placed)
    implements Schedule {

  /**
   * The times of rows that are gathered into cycles.
   *
   * @param valueTimes one for each of the series' values
   * @param earlierTimes for each cycle, of these and of the rows that have places
   */
  public record Gathering(double[] valueTimes, double[][] earlierTimes, boolean hasEarlierTimes)
      implements Serializable {
    Gathering(double[] valueTimes, double[][] earlierTimes) {
      this(valueTimes, earlierTimes, Arrays.stream(earlierTimes).anyMatch(each -> each.length > 0));
    }
  }

  /** Chooses among the values by their model time and entry. */
  public interface EntryTest {
    boolean keeps(double time, int entry);
  }

  /** Collects the values of a series, cycle after cycle. */
  public static final class Builder {
    private final int width;
    private final int[][] entries;
    private final int[] offsets;
    private final double[] values;
    private final double[] variances;
    private final BitSet withheld = new BitSet(0);
    private final Map<IntBuffer, int[]> shared = new HashMap<>();
    private int[] last = {};
    private int[] batch = new int[1];
    private int cycle;
    private int size;
    private int largestBatch;

    /** For at most {@code capacity} values, from sensors that have {@code width} entries in all. */
    public Builder(int cycles, int width, int capacity, boolean hasVariances) {
      this.width = width;
      entries = new int[cycles][];
      offsets = new int[cycles + 1];
      values = new double[capacity];
      variances = new double[hasVariances ? capacity : 0];
    }

    /** Values must come in the order that {@link ObservedValues} describes. */
    public void add(int entry, double value, double variance, boolean isWithheld) {
      int at = size - offsets[cycle];
      if (at == batch.length) {
        batch = Arrays.copyOf(batch, 2 * at);
      }
      batch[at] = entry;
      values[size] = value;
      if (variances.length > 0) {
        variances[size] = variance;
      }
      if (isWithheld) {
        withheld.set(size);
      }
      size++;
    }

    int size() {
      return size;
    }

    public void endCycle() {
      int count = size - offsets[cycle];
      boolean isSame =
          (count == 1 && last.length == 1)
              ? batch[0] == last[0]
              : Arrays.equals(batch, 0, count, last, 0, last.length);
      if (!isSame) {
        last =
            shared.computeIfAbsent(IntBuffer.wrap(Arrays.copyOf(batch, count)), IntBuffer::array);
      }
      entries[cycle] = last;
      largestBatch = Math.max(largestBatch, count);
      offsets[++cycle] = size;
    }

    public ObservationSeries build(
        double start, double[] times, long[] timestamps, ModelClock clock) {
      return new ObservationSeries(
          start,
          times,
          timestamps,
          clock,
          width,
          entries,
          offsets,
          trimmed(values),
          trimmed(variances),
          withheld,
          largestBatch,
          null,
          null);
    }

    private double[] trimmed(double[] array) {
      return size < array.length ? Arrays.copyOf(array, size) : array;
    }
  }

  @Override
  public int cycles() {
    return times.length;
  }

  @Override
  public double time(int cycle) {
    return cycle == 0 ? start : times[cycle - 1];
  }

  @Override
  public List<ObservationSeries> series() {
    return List.of(this);
  }

  public boolean isGathered() {
    return gathering != null;
  }

  @Override
  public boolean hasEarlierTimes() {
    return gathering != null && gathering.hasEarlierTimes;
  }

  @Override
  public double[] earlierTimes(int cycle) {
    return gathering == null ? new double[0] : gathering.earlierTimes[cycle - 1];
  }

  @Override
  public double[] valueTimes(int cycle) {
    return gathering == null
        ? new double[0]
        : Arrays.copyOfRange(gathering.valueTimes, offsets[cycle - 1], offsets[cycle]);
  }

  ObservationSeries with(@Nullable Gathering otherGathering, @Nullable PlacedSource otherPlaced) {
    return new ObservationSeries(
        start,
        times,
        timestamps,
        clock,
        width,
        entries,
        offsets,
        values,
        variances,
        withheld,
        largestBatch,
        otherGathering,
        otherPlaced);
  }

  public boolean isDated() {
    return timestamps.length > 0;
  }

  /** The values of one cycle, withheld ones included. Its entries are shared: never change them. */
  public ObservedValues observed(int cycle) {
    int from = offsets[cycle - 1];
    int to = offsets[cycle];
    return new ObservedValues(
        entries[cycle - 1],
        Arrays.copyOfRange(values, from, to),
        variances.length == 0 ? variances : Arrays.copyOfRange(variances, from, to),
        withheld.get(from, to));
  }

  /** Whether any entry has more than one value in this cycle. */
  public boolean hasReplicates(int cycle) {
    int[] batch = entries[cycle - 1];
    for (int i = 1; i < batch.length; i++) {
      if (batch[i] <= batch[i - 1]) {
        return true;
      }
    }
    return false;
  }

  /** Whether any value of a sensor has a variance of its own. */
  public boolean hasVariances(Sensor sensor) {
    for (int cycle = 0; cycle < cycles() && variances.length > 0; cycle++) {
      for (int i = 0; i < entries[cycle].length; i++) {
        if (sensor.has(entries[cycle][i]) && !Double.isNaN(variances[offsets[cycle] + i])) {
          return true;
        }
      }
    }
    return false;
  }

  /** The number of pairs of a cycle and an entry that have no value. */
  public long countMissing() {
    long missing = (long) cycles() * width;
    for (int cycle = 1; cycle <= cycles(); cycle++) {
      int[] batch = entries[cycle - 1];
      missing -= hasReplicates(cycle) ? Arrays.stream(batch).distinct().count() : batch.length;
    }
    return missing;
  }

  /** The same cycles, with just the values that pass the test. The rows must not be gathered. */
  public ObservationSeries filter(EntryTest test) {
    Builder kept = new Builder(cycles(), width, values.length, variances.length > 0);
    for (int cycle = 1; cycle <= cycles(); cycle++) {

      int at = offsets[cycle - 1];
      for (int entry : entries[cycle - 1]) {
        if (test.keeps(time(cycle), entry)) {
          double variance = variances.length == 0 ? Double.NaN : variances[at];
          kept.add(entry, values[at], variance, withheld.get(at));
        }
        at++;
      }
      kept.endCycle();
    }
    return kept.build(start, times, timestamps, clock).with(null, placed);
  }
}
