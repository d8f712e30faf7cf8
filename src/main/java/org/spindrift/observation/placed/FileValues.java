package org.spindrift.observation.placed;

import java.io.Serializable;

/**
 * The values that one file sends to one tile in one cycle, as {@link PlacedValues} has them.
 *
 * @param sensor its index among the sensors that have places
 * @param identities a hash of each row's time, place and value; empty if duplicates are kept
 */
public record FileValues(
    int sensor,
    double[] times,
    double[] places,
    double[] values,
    double[] variances,
    ValueStatus[] statuses,
    int[] nearest,
    long[] identities)
    implements Serializable {

  /** With room for so many values. */
  public static FileValues ofSize(int sensor, int size, boolean hasIdentities) {
    return new FileValues(
        sensor,
        new double[size],
        new double[3 * size],
        new double[size],
        new double[size],
        new ValueStatus[size],
        new int[size],
        new long[hasIdentities ? size : 0]);
  }

  public int size() {
    return values.length;
  }
}
