package org.spindrift.io.grid;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.spindrift.settings.TextValues;

/**
 * Some indices along a dimension, in the order wanted. A variable that lacks the dimension is the
 * same at each of them.
 */
record IndexSelection(String dimension, int[] indices) {
  static IndexSelection range(String dimension, int from, int to) {
    return new IndexSelection(dimension, IntStream.range(from, to).toArray());
  }

  /** All of a variable's values along one of its dimensions. */
  static IndexSelection all(Dataset file, Variable variable, String dimension) {
    int length = variable.length(dimension);
    if (length < 1 || length > GridLimits.MOST_ALONG_AXIS) {
      throw file.refusal(
          "the dimension %s has the length %,d, and must have from 1 to %,d; use another file",
          TextValues.quoted(dimension), length, GridLimits.MOST_ALONG_AXIS);
    }
    return range(dimension, 0, length);
  }

  int size() {
    return indices.length;
  }

  /** How many indices must be read to get these. */
  int span() {
    return Arrays.stream(indices).max().orElseThrow() - least() + 1;
  }

  private int least() {
    return Arrays.stream(indices).min().orElseThrow();
  }

  /**
   * The unpacked values at every combination of the picks, the last running fastest. Any other
   * dimension is read at its first index.
   */
  static double[] read(Dataset file, Variable variable, IndexSelection... picks) {
    int rank = variable.shape().length;
    Hyperslab slab = new Hyperslab(new int[rank], new int[rank]);
    Arrays.fill(slab.count(), 1);
    for (IndexSelection pick : picks) {
      int d = variable.dimensions().indexOf(pick.dimension);
      if (d >= 0) {
        slab.from()[d] = pick.least();
        slab.count()[d] = pick.span();
      }
    }
    if (IntStream.range(0, rank)
        .anyMatch(d -> slab.from()[d] + slab.count()[d] > variable.shape()[d])) {
      throw file.refusal(
          "%s is shorter than its dimensions; write the file in full",
          TextValues.quoted(variable.name()));
    }
    String what = file.file() + ": " + TextValues.quoted(variable.name());
    int size =
        GridLimits.held(
            GridLimits.product(Arrays.stream(picks).mapToInt(IndexSelection::size).toArray()),
            what);
    double[] stored = new double[GridLimits.held(GridLimits.product(slab.count()), what)];
    file.read(variable, slab, stored);
    return gather(
        stored,
        Arrays.stream(picks).map(pick -> pick.offsets(variable, slab)).toArray(int[][]::new),
        ValuePacking.of(file, variable),
        size);
  }

  private int[] offsets(Variable variable, Hyperslab slab) {
    int d = variable.dimensions().indexOf(dimension);
    if (d < 0) {
      return new int[size()];
    }
    int stride =
        (int) GridLimits.product(Arrays.copyOfRange(slab.count(), d + 1, slab.count().length));
    return Arrays.stream(indices).map(index -> (index - slab.from()[d]) * stride).toArray();
  }

  private static double[] gather(double[] stored, int[][] offsets, ValuePacking packing, int size) {
    double[] values = new double[size];
    int outer = offsets.length - 1;
    int[] low = new int[outer];
    int[] high = Arrays.stream(offsets).mapToInt(each -> each.length).toArray();
    int[] index = new int[outer];
    int next = 0;
    do {
      int base = 0;
      for (int d = 0; d < outer; d++) {
        base += offsets[d][index[d]];
      }
      for (int offset : offsets[outer]) {
        values[next++] = packing.unpack(stored[base + offset]);
      }
    } while (Hyperslab.advance(index, low, high, outer));
    return values;
  }
}
