package org.spindrift.io.grid;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Some indices along a dimension, in the order wanted. A variable that lacks the dimension is the
 * same at each of them.
 */
record IndexSelection(String dimension, int[] indices) {
  /** Other indices along the same dimension. */
  IndexSelection only(int[] chosen) {
    return new IndexSelection(dimension, chosen);
  }

  IndexSelection range(int from, int to) {
    return only(IntStream.range(from, to).toArray());
  }

  int size() {
    return indices.length;
  }

  /** How many indices must be read to get these. */
  int span() {
    return Arrays.stream(indices).max().orElseThrow() - min() + 1;
  }

  private int min() {
    return Arrays.stream(indices).min().orElseThrow();
  }

  /**
   * The unpacked values at every combination of the selections, the last running fastest. Any other
   * dimension is read at its first index.
   */
  static double[] read(NetcdfVariable variable, IndexSelection... selections) {
    NetcdfFile file = variable.file();
    int[] shape = variable.shape();
    Hyperslab slab = Hyperslab.whole(new int[shape.length]);
    Arrays.fill(slab.count(), 1);
    double size = 1;
    for (IndexSelection selection : selections) {
      int d = variable.dimensions().indexOf(selection.dimension);
      if (d >= 0) {
        slab.from()[d] = selection.min();
        slab.count()[d] = selection.span();
      }
      size *= selection.size();
    }
    if (IntStream.range(0, shape.length)
        .anyMatch(d -> slab.from()[d] + slab.count()[d] > shape[d])) {
      throw file.error("%s is shorter than its dimensions; write the file in full", variable);
    }
    double[] values = new double[file.checkedSize(size, variable)];
    double[] stored = new double[file.checkedSize(GridLimits.product(slab.count()), variable)];
    file.read(variable, slab, stored);
    IntStream rowStarts = IntStream.of(0);
    for (int k = 0; k < selections.length - 1; k++) {
      int[] offsets = selections[k].offsets(variable, slab);
      rowStarts = rowStarts.flatMap(start -> IntStream.of(offsets).map(offset -> start + offset));
    }
    int[] inRow = selections[selections.length - 1].offsets(variable, slab);
    ValuePacking packing = new ValuePacking(variable);
    int next = 0;
    for (int start : rowStarts.toArray()) {
      for (int offset : inRow) {
        values[next++] = packing.unpack(stored[start + offset]);
      }
    }
    return values;
  }

  private int[] offsets(NetcdfVariable variable, Hyperslab slab) {
    int d = variable.dimensions().indexOf(dimension);
    if (d < 0) {
      return new int[size()];
    }
    int stride =
        (int) GridLimits.product(Arrays.copyOfRange(slab.count(), d + 1, slab.count().length));
    return Arrays.stream(indices).map(index -> (index - slab.from()[d]) * stride).toArray();
  }
}
