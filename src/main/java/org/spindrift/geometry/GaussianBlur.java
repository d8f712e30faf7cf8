package org.spindrift.geometry;

import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.linalg.LinearMap;

/**
 * Gaussian smoothing over the unmasked cells, along the rows and then along the columns. The
 * weights of each pass sum to 1, so a uniform field is unchanged, even next to the mask.
 */
public record GaussianBlur(LinearMap alongRows, LinearMap alongColumns) implements Serializable {
  /** The kernel's radius in standard deviations. It has fallen to about 1% there. */
  private static final double REACH = 3;

  /**
   * Lengths are the kernel's deviations, in cells. Each field is smoothed by itself.
   *
   * @param slots for each component, rising, (row × columns + column) × fields + field
   */
  public static GaussianBlur of(
      int rows, int columns, int fields, int[] slots, double rowLength, double columnLength) {
    return new GaussianBlur(
        pass(slots, fields, columns, columnLength), pass(slots, fields * columns, rows, rowLength));
  }

  private static LinearMap pass(int[] slots, int stride, int count, double length) {
    int reach = (int) Math.min(count, REACH * length);
    LinearMap.Builder map = new LinearMap.Builder();
    for (int slot : slots) {
      int index = slot / stride % count;
      int[] steps =
          IntStream.rangeClosed(Math.max(-reach, -index), Math.min(reach, count - 1 - index))
              .filter(step -> Arrays.binarySearch(slots, slot + step * stride) >= 0)
              .toArray();
      double[] weights = new double[steps.length];
      Arrays.setAll(
          weights, k -> steps[k] == 0 ? 1 : Math.exp(-Math.pow(steps[k] / length, 2) / 2));
      double sum = Vectors.sum(weights);
      for (int k = 0; k < steps.length; k++) {
        map.add(Arrays.binarySearch(slots, slot + steps[k] * stride), weights[k] / sum);
      }
      map.endRow();
    }
    return map.build(slots.length);
  }

  /** Smooths {@code [component][member]}. The result may share rows with the input. */
  public double[][] apply(double[][] members) {
    return alongColumns.times(alongRows.times(members));
  }
}
