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

  /** Every index of one of a variable's dimensions. */
  static IndexSelection all(NetcdfFile file, NetcdfVariable variable, String dimension) {
    int length = variable.length(dimension);
    if (length < 1 || length > GridLimits.MAX_AXIS_LENGTH) {
      throw file.error(
          "the dimension %s has the length %,d, and must have from 1 to %,d; use another file",
          TextValues.quoted(dimension), length, GridLimits.MAX_AXIS_LENGTH);
    }
    return range(dimension, 0, length);
  }

  /** The same for an optional dimension, which counts as a single index if its name is empty. */
  static IndexSelection allOrOne(NetcdfFile file, NetcdfVariable variable, String dimension) {
    return dimension.isEmpty() ? range(dimension, 0, 1) : all(file, variable, dimension);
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
  static double[] read(NetcdfFile file, NetcdfVariable variable, IndexSelection... selections) {
    int rank = variable.rank();
    Hyperslab slab = new Hyperslab(new int[rank], new int[rank]);
    Arrays.fill(slab.count(), 1);
    for (IndexSelection selection : selections) {
      int d = variable.dimensions().indexOf(selection.dimension);
      if (d >= 0) {
        slab.from()[d] = selection.min();
        slab.count()[d] = selection.span();
      }
    }
    if (IntStream.range(0, rank)
        .anyMatch(d -> slab.from()[d] + slab.count()[d] > variable.shape()[d])) {
      throw file.error(
          "%s is shorter than its dimensions; write the file in full", variable.quotedName());
    }
    String what = file.location + ": " + variable.quotedName();
    int[] shape = Arrays.stream(selections).mapToInt(IndexSelection::size).toArray();
    int size = GridLimits.checkedSize(GridLimits.product(shape), what);
    double[] stored = new double[GridLimits.checkedSize(GridLimits.product(slab.count()), what)];
    file.read(variable, slab, stored);
    int[][] offsets =
        Arrays.stream(selections).map(each -> each.offsets(variable, slab)).toArray(int[][]::new);
    return gather(stored, offsets, ValuePacking.of(file, variable), size);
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
