package org.spindrift.experiment.data;

import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Takes a row's time, as files have it, to its cycle and to the forecast that it is compared with.
 */
interface RowTimes extends Serializable {

  /** From 1. */
  int cycle(long written);

  /** In model time: the cycle's own, or one of its {@link Schedule#earlierTimes}. */
  double time(long written);

  /**
   * For rows that each have a cycle at their own time, or at the step that they were moved to.
   *
   * @param starts the earliest written time in each of the cycles that have rows, in order
   */
  record Listed(long[] starts, int[] cycles, double[] times) implements RowTimes {

    /**
     * {@code written} are distinct and sorted, and {@code moved} has the same on the model's steps.
     */
    static Listed of(long[] written, long[] moved, ObservationSeries series) {
      int[] firsts =
          IntStream.range(0, moved.length)
              .filter(i -> i == 0 || moved[i] != moved[i - 1])
              .toArray();
      double[] times =
          Arrays.stream(firsts).mapToDouble(i -> series.clock().time(moved[i])).toArray();
      return new Listed(
          Arrays.stream(firsts).mapToLong(i -> written[i]).toArray(),
          Arrays.stream(times)
              .mapToInt(time -> Arrays.binarySearch(series.times(), time) + 1)
              .toArray(),
          times);
    }

    private int index(long written) {
      int found = Arrays.binarySearch(starts, written);
      return found >= 0 ? found : -found - 2;
    }

    @Override
    public int cycle(long written) {
      return cycles[index(written)];
    }

    @Override
    public double time(long written) {
      return times[index(written)];
    }
  }
}
