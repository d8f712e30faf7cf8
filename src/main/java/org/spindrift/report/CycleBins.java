package org.spindrift.report;

import java.util.Arrays;

/**
 * Means of several quantities over stretches of cycles. The stretches double in length whenever a
 * cycle lies beyond the last, so any run fits in the same room.
 */
final class CycleBins {
  private final double[][] sums;
  private final double[][] counts;
  private final int capacity;
  private int shift;
  private int last;

  /** The capacity is even. */
  CycleBins(int channels, int capacity) {
    this.capacity = capacity;
    sums = new double[channels][capacity];
    counts = new double[channels][capacity];
  }

  /** Makes room for a cycle; they count from 1. */
  void reach(int cycle) {
    last = Math.max(last, cycle);
    for (; (last - 1) >> shift >= capacity; shift++) {
      for (int channel = 0; channel < sums.length; channel++) {
        halve(sums[channel]);
        halve(counts[channel]);
      }
    }
  }

  private void halve(double[] values) {
    for (int bin = 0; bin < capacity; bin++) {
      values[bin] = 2 * bin < capacity ? values[2 * bin] + values[2 * bin + 1] : 0;
    }
  }

  void add(int channel, int cycle, double value) {
    if (cycle > last) {
      reach(cycle);
    }
    if (!Double.isNaN(value)) {
      sums[channel][(cycle - 1) >> shift] += value;
      counts[channel][(cycle - 1) >> shift]++;
    }
  }

  /** Adds rows whose cycles have been reached. */
  void add(int channel, double[] cycles, double[] values, int from, int to) {
    double[] sum = sums[channel];
    double[] count = counts[channel];
    for (int i = from; i < to; i++) {
      double value = values[i];
      if (!Double.isNaN(value)) {
        int bin = ((int) cycles[i] - 1) >> shift;
        sum[bin] += value;
        count[bin]++;
      }
    }
  }

  int lastCycle() {
    return last;
  }

  /** NaN in a stretch with no value. */
  double[] means(int channel) {
    double[] means = new double[last == 0 ? 0 : ((last - 1) >> shift) + 1];
    Arrays.setAll(means, bin -> sums[channel][bin] / counts[channel][bin]);
    return means;
  }

  double mean(int channel) {
    double sum = 0;
    double count = 0;
    for (int bin = 0; bin < capacity; bin++) {
      sum += sums[channel][bin];
      count += counts[channel][bin];
    }
    return sum / count;
  }

  /** The middle one of the stretches' means, which a bad start does not sway. */
  double median(int channel) {
    double[] sorted = Arrays.stream(means(channel)).filter(Double::isFinite).sorted().toArray();
    return sorted.length == 0 ? Double.NaN : sorted[sorted.length / 2];
  }

  String note() {
    return shift == 0 ? "" : "means of " + (1 << shift) + " cycles";
  }
}
