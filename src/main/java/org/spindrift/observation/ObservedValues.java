package org.spindrift.observation;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * The values of one cycle as they were read, with their biases and with the withheld ones.
 *
 * @param entries for each value, its row in the observation model of all the sensors. Entries rise
 *     within one row of the data. A replicate begins with an entry that is not above the last.
 * @param values none of which is NaN
 * @param variances each value's own error variance, or NaN for its sensor's; empty if none has one
 * @param withheld the indices of the values that no method may see
 */
public record ObservedValues(int[] entries, double[] values, double[] variances, BitSet withheld) {

  /** The indices of the values that are neither withheld nor among the {@code ignored} entries. */
  public int[] usable(BitSet ignored) {
    int[] indices = new int[entries.length];
    int count = 0;
    for (int k = 0; k < entries.length; k++) {
      if (!withheld.get(k) && !ignored.get(entries[k])) {
        indices[count++] = k;
      }
    }
    return count == indices.length ? indices : Arrays.copyOf(indices, count);
  }

  /**
   * Some values as a batch, given the model of all the sensors at their time. A value's own
   * variance rescales its error, and keeps its correlations.
   */
  public Observations select(ObservationModel sensors, int[] indices) {
    boolean isAll = indices.length == entries.length;
    int[] chosen = isAll ? entries : Arrays.stream(indices).map(k -> entries[k]).toArray();
    ObservationModel model = Observations.modelOf(sensors, chosen);
    if (variances.length > 0) {
      model = model.with(model.matrix(), model.noise().withVariances(pick(variances, indices)));
    }
    return new Observations(model, chosen, pick(values, indices));
  }

  /** The values at some rising indices. */
  public ObservedValues subset(int[] indices) {
    BitSet own = new BitSet(0);
    IntStream.range(0, indices.length).filter(k -> withheld.get(indices[k])).forEach(own::set);
    return new ObservedValues(
        Arrays.stream(indices).map(k -> entries[k]).toArray(),
        pick(values, indices),
        variances.length == 0 ? variances : pick(variances, indices),
        own);
  }

  /** The numbers at some rising indices. It answers {@code all} itself if none is left out. */
  public static double[] pick(double[] all, int[] indices) {
    return indices.length == all.length
        ? all
        : Arrays.stream(indices).mapToDouble(k -> all[k]).toArray();
  }
}
