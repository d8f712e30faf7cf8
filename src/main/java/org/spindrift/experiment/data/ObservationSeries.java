package org.spindrift.experiment.data;

import java.nio.IntBuffer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import org.spindrift.observation.ObservedValues;
import org.spindrift.observation.Sensor;

/**
 * Observations from files: a batch of values for each time at which any sensor has a row. They are
 * held as compressed rows, so memory follows the number of values that are present.
 */
public final class ObservationSeries implements Schedule {
  private static final long serialVersionUID = 1;

  private final double start;
  private final double[] times;
  private final long[] timestamps;
  private final int width;

  /** The entries of each cycle. Cycles that have equal entries share one array. */
  private final int[][] entries;

  /** Cycle c has the values from offsets[c − 1] up to offsets[c]. */
  private final int[] offsets;

  private final double[] values;
  private final double[] variances;
  private final BitSet withheld;
  private final int largestBatch;

  private ObservationSeries(double start, double[] times, long[] timestamps, Builder batches) {
    this.start = start;
    this.times = times;
    this.timestamps = timestamps;
    width = batches.width;
    entries = batches.entries;
    offsets = batches.offsets;
    values = trimmed(batches.values, batches.size);
    variances = trimmed(batches.variances, batches.size);
    withheld = batches.withheld;
    largestBatch = batches.largestBatch;
  }

  private static double[] trimmed(double[] array, int length) {
    return length < array.length ? Arrays.copyOf(array, length) : array;
  }

  /** Collects the values of a series, cycle after cycle. */
  public static final class Builder {
    private final int width;
    private final int[][] entries;
    private final int[] offsets;
    private final double[] values;
    private final double[] variances;
    private final BitSet withheld = new BitSet(0);
    private final Map<IntBuffer, int[]> sharedEntries = new HashMap<>();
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

    public void endCycle() {
      int count = size - offsets[cycle];
      if (cycle > 0
          && Arrays.equals(batch, 0, count, entries[cycle - 1], 0, entries[cycle - 1].length)) {
        entries[cycle] = entries[cycle - 1];
      } else {
        entries[cycle] =
            sharedEntries.computeIfAbsent(
                IntBuffer.wrap(Arrays.copyOf(batch, count)), IntBuffer::array);
      }
      largestBatch = Math.max(largestBatch, count);
      offsets[++cycle] = size;
    }

    /** Takes the prior's time, and the time and {@linkplain #timestamps() date} of each cycle. */
    public ObservationSeries build(double start, double[] times, long[] timestamps) {
      return new ObservationSeries(start, times, timestamps, this);
    }
  }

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

  @Override
  public List<ObservationSeries> series() {
    return List.of(this);
  }

  /** Each cycle's date in microseconds since 1970; empty if the times are numbers. */
  public long[] timestamps() {
    return timestamps;
  }

  public boolean isDated() {
    return timestamps.length > 0;
  }

  /** The number of entries of all the sensors together. */
  public int width() {
    return width;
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

  /** The most values that one cycle has. */
  public int largestBatch() {
    return largestBatch;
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
        int entry = entries[cycle][i];
        if (entry >= sensor.first()
            && entry < sensor.end()
            && !Double.isNaN(variances[offsets[cycle] + i])) {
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

  /** The same cycles, with just the entries that pass the test that is given for each cycle. */
  public ObservationSeries filter(IntFunction<IntPredicate> testOfCycle) {
    Builder kept = new Builder(cycles(), width, values.length, variances.length > 0);
    for (int cycle = 1; cycle <= cycles(); cycle++) {
      IntPredicate isKept = testOfCycle.apply(cycle);
      int at = offsets[cycle - 1];
      for (int entry : entries[cycle - 1]) {
        if (isKept.test(entry)) {
          double variance = variances.length == 0 ? Double.NaN : variances[at];
          kept.add(entry, values[at], variance, withheld.get(at));
        }
        at++;
      }
      kept.endCycle();
    }
    return kept.build(start, times, timestamps);
  }
}
