package org.spindrift.io.grid;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.spindrift.io.Cells;

/**
 * Some indices along a dimension, in the order wanted. A variable that lacks the dimension is the
 * same at each of them.
 */
record Pick(String dimension, int[] indices) {
  static Pick range(String dimension, int from, int to) {
    return new Pick(dimension, IntStream.range(from, to).toArray());
  }

  /** All of a variable's values along one of its dimensions. */
  static Pick all(Dataset file, Variable variable, String dimension) {
    int length = variable.length(dimension);
    if (length < 1 || length > Sizes.MOST_ALONG_AXIS) {
      throw file.refusal(
          "the dimension %s has the length %,d, and must have from 1 to %,d; use another file",
          Cells.quoted(dimension), length, Sizes.MOST_ALONG_AXIS);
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
  static double[] read(Dataset file, Variable variable, Pick... picks) {
    int rank = variable.shape().length;
    Slab slab = new Slab(new int[rank], new int[rank]);
    Arrays.fill(slab.count(), 1);
    for (Pick pick : picks) {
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
          Cells.quoted(variable.name()));
    }
    String what = file.file() + ": " + Cells.quoted(variable.name());
    int size = Sizes.held(Sizes.product(Arrays.stream(picks).mapToInt(Pick::size).toArray()), what);
    double[] stored = new double[Sizes.held(Sizes.product(slab.count()), what)];
    file.read(variable, slab, stored);
    return gather(
        stored,
        Arrays.stream(picks).map(pick -> pick.offsets(variable, slab)).toArray(int[][]::new),
        Packing.of(file, variable),
        size);
  }

  private int[] offsets(Variable variable, Slab slab) {
    int d = variable.dimensions().indexOf(dimension);
    if (d < 0) {
      return new int[size()];
    }
    int stride = (int) Sizes.product(Arrays.copyOfRange(slab.count(), d + 1, slab.count().length));
    return Arrays.stream(indices).map(index -> (index - slab.from()[d]) * stride).toArray();
  }

  private static double[] gather(double[] stored, int[][] offsets, Packing packing, int size) {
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
    } while (Slab.advance(index, low, high, outer));
    return values;
  }
}
