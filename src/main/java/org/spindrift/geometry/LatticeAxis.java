package org.spindrift.geometry;

import java.util.Arrays;

/** Rising coordinates along one side of a lattice, between which points are located. */
final class LatticeAxis {
  /** An axis closes on itself if the gap between its ends is within this many of its end steps. */
  static final double CLOSING_STEPS = 1.5;

  /** The nodes, and on a closed axis the first again, one period on. */
  private final double[] nodes;

  private final int count;
  private final double period;
  private final double tolerance;
  private final double nodesPerUnit;

  /**
   * Takes over the nodes.
   *
   * @param period 0 unless the coordinate repeats
   * @param tolerance a point no further than this beyond an end lies on it
   */
  LatticeAxis(double[] rising, double period, double tolerance) {
    this.period = period;
    this.tolerance = tolerance;
    count = rising.length;
    int last = count - 1;
    double gap = rising[0] + period - rising[last];
    double step = last == 0 ? 0 : Math.max(rising[1] - rising[0], rising[last] - rising[last - 1]);
    boolean closes = period > 0 && gap > 0 && gap <= CLOSING_STEPS * step;
    nodes = closes ? Arrays.copyOf(rising, count + 1) : rising;
    if (closes) {
      nodes[count] = rising[0] + period;
    }
    nodesPerUnit = (nodes.length - 1) / (nodes[nodes.length - 1] - nodes[0]);
  }

  /** For coordinates that a file may have rounded to floats. */
  static LatticeAxis of(double[] rising) {
    double largest = Math.max(Math.abs(rising[0]), Math.abs(rising[rising.length - 1]));
    return new LatticeAxis(rising, 0, Math.ulp((float) largest));
  }

  int count() {
    return count;
  }

  /** The value on the axis's own turn and between its ends; NaN if it lies outside. */
  double within(double value) {
    double first = nodes[0];
    double last = nodes[nodes.length - 1];
    if (value >= first && value <= last) {
      return value;
    }
    double turned =
        period == 0 ? value : value - period * Math.floor((value - first + tolerance) / period);
    if (turned < first && nodes.length > count) {
      turned += period;
    }
    return turned >= first - tolerance && turned <= last + tolerance
        ? Math.max(first, Math.min(last, turned))
        : Double.NaN;
  }

  /** The node that begins the interval of a value that is {@link #within} the axis. */
  int below(double value) {
    int lastInterval = Math.max(0, nodes.length - 2);
    int guess = Math.min(lastInterval, (int) ((value - nodes[0]) * nodesPerUnit));
    if (nodes[guess] <= value && (guess == lastInterval || value < nodes[guess + 1])) {
      return guess;
    }
    int low = 0;
    for (int length = lastInterval + 1; length > 1; length -= length >>> 1) {
      int middle = low + (length >>> 1);
      low = nodes[middle] <= value ? middle : low;
    }
    return low;
  }

  /** The node that ends an interval. */
  int above(int below) {
    return below + 1 < count ? below + 1 : 0;
  }

  /** How far through its interval a value lies, from 0 to 1. */
  double fraction(double value, int below) {
    return nodes.length == 1 ? 0 : (value - nodes[below]) / (nodes[below + 1] - nodes[below]);
  }
}
