package org.spindrift.report;

import java.util.Arrays;

/**
 * Means of several quantities (channels) over bins of consecutive cycles. The bins double in width
 * whenever a cycle lies beyond the last, so a run of any length takes the same memory.
 */
final class CycleBins {
  private final double[][] sums;
  private final double[][] counts;

  /** A bin is 2^shift cycles wide. */
  private int shift;

  private int lastCycle;

  /** The capacity, in bins, must be even. */
  CycleBins(int channels, int capacity) {

    sums = new double[channels][capacity];
    counts = new double[channels][capacity];
  }

  /** Cycles count from 1. */
  void extendTo(int cycle) {
    lastCycle = Math.max(lastCycle, cycle);
    for (; (lastCycle - 1) >> shift >= sums[0].length; shift++) {
      for (int channel = 0; channel < sums.length; channel++) {
        mergePairs(sums[channel]);
        mergePairs(counts[channel]);
      }
    }
  }

  private static void mergePairs(double[] values) {
    for (int bin = 0; bin < values.length; bin++) {
      values[bin] = 2 * bin < values.length ? values[2 * bin] + values[2 * bin + 1] : 0;
    }
  }

  /** Adds the values to consecutive channels. A NaN is skipped. */
  void add(int firstChannel, int cycle, double[] values) {
    extendTo(cycle);
    int bin = (cycle - 1) >> shift;
    for (int k = 0; k < values.length; k++) {
      if (!Double.isNaN(values[k])) {
        sums[firstChannel + k][bin] += values[k];
        counts[firstChannel + k][bin]++;
      }
    }
  }

  void add(TableQuery.Row row) {
    add(0, row.integer("cycle"), row.values());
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

  /** The bins' width, for a figure's title. */
  String note() {
    return shift == 0 ? "" : "means of " + (1 << shift) + " cycles";
  }
}
