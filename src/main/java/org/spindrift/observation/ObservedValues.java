package org.spindrift.observation;

import java.util.BitSet;

/**
 * The values of one cycle as they were read, with their biases and with the withheld ones.
 *
 * @param entries for each value, its row in the observation model of all the sensors. Entries rise
 *     within one row of the data. A replicate begins with an entry that is not above the last.
 * @param values none of which is NaN
 * @param variances each value's own error variance, or NaN for its sensor's; empty if none has one
 * @param withheld the indices of the values that no method may see
 */
public record ObservedValues(int[] entries, double[] values, double[] variances, BitSet withheld) {}
