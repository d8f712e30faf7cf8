package org.spindrift.run.score;

import java.io.Serializable;
import java.util.Arrays;

/** The true values of the components from {@code first} on. Real data has none. */
public record Truth(int first, double[] values) implements Serializable {

  /** Those of a run of components, as far as there are any. */
  public double[] of(int from, int count) {
    int start = Math.min(from - first, values.length);
    return start == 0 && count >= values.length
        ? values
        : Arrays.copyOfRange(values, start, Math.min(start + count, values.length));
  }
}
