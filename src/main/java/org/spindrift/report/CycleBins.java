package org.spindrift.report;

import java.util.Arrays;
import org.spindrift.report.TableScanner.Slice;

/**
 * Means of several quantities (channels) over bins of consecutive cycles. The bins double in width
 * whenever a cycle lies beyond the last, so a run of any length takes the same memory.
 */
final class CycleBins {
  private final double[][] sums;
  private final double[][] counts;
  private final int capacity;

  /** A bin is 2^shift cycles wide. */
  private int shift;

  private int lastCycle;

  /** The capacity, in bins, must be even. */
  CycleBins(int channels, int capacity) {
    this.capacity = capacity;
    sums = new double[channels][capacity];
    counts = new double[channels][capacity];
  }

  /** Cycles count from 1. */
  void extendTo(int cycle) {
    lastCycle = Math.max(lastCycle, cycle);
    for (; (lastCycle - 1) >> shift >= capacity; shift++) {
      for (int channel = 0; channel < sums.length; channel++) {
        mergePairs(sums[channel]);
        mergePairs(counts[channel]);
      }
    }
  }

  private void mergePairs(double[] values) {
    for (int bin = 0; bin < capacity; bin++) {
      values[bin] = 2 * bin < capacity ? values[2 * bin] + values[2 * bin + 1] : 0;
    }
  }

  /** Adds one row of the columns to consecutive channels. A NaN is skipped. */
  void add(int firstChannel, int cycle, double[][] columns, int row) {
    if (cycle > lastCycle) {
      extendTo(cycle);
    }
    int bin = (cycle - 1) >> shift;
    for (int k = 0; k < columns.length; k++) {
      double value = columns[k][row];
      if (!Double.isNaN(value)) {
        sums[firstChannel + k][bin] += value;
        counts[firstChannel + k][bin]++;
      }
    }
  }

  /** Adds every row of the slice, with a column for each channel. */
  void addAll(Slice slice, String... columnNames) {
    double[] cycles = slice.numbers("cycle");
    double[][] columns = slice.columns(columnNames);
    for (int row = slice.from(); row < slice.to(); row++) {
      add(0, (int) cycles[row], columns, row);
    }
  }

  int lastCycle() {
    return lastCycle;
  }

  /** NaN in a bin with no value. */
  double[] means(int channel) {
    double[] means = new double[lastCycle == 0 ? 0 : ((lastCycle - 1) >> shift) + 1];
    Arrays.setAll(means, bin -> sums[channel][bin] / counts[channel][bin]);
    return means;
  }

  /** The median of the bins' means, which a poor start of the run does not affect. */
  double median(int channel) {
    double[] sorted = Arrays.stream(means(channel)).filter(Double::isFinite).sorted().toArray();
    return sorted.length == 0 ? Double.NaN : sorted[sorted.length / 2];
  }

  /** The bins' width, for a figure's title. */
  String note() {
    return shift == 0 ? "" : "means of " + (1 << shift) + " cycles";
  }
}
