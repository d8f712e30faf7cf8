package org.spindrift.model;

import java.io.Serializable;
import java.util.Arrays;

/** The least and the greatest value of each component. Without bounds, both arrays are empty. */
public record Bounds(double[] lower, double[] upper) implements Serializable {
  public static final Bounds NONE = new Bounds(new double[0], new double[0]);

  public boolean isEmpty() {
    return lower.length == 0;
  }

  /** Clips members laid out as {@code [component][member]}. */
  public void clip(double[][] members) {
    for (int i = 0; i < lower.length; i++) {
      double[] row = members[i];
      for (int j = 0; j < row.length; j++) {
        row[j] = Math.max(lower[i], Math.min(upper[i], row[j]));
      }
    }
  }

  public void clip(double[] state) {
    for (int i = 0; i < lower.length; i++) {
      state[i] = Math.max(lower[i], Math.min(upper[i], state[i]));
    }
  }

  /** Components past the last have no bounds. */
  public Bounds slice(int from, int to) {
    int end = Math.min(to, lower.length);
    return from >= end
        ? NONE
        : new Bounds(Arrays.copyOfRange(lower, from, end), Arrays.copyOfRange(upper, from, end));
  }
}
