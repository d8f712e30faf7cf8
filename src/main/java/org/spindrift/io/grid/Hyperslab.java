package org.spindrift.io.grid;

/** A rectangular part of an array, whose last index runs fastest. */
record Hyperslab(int[] from, int[] count) {
  /** Copies values that are contiguous in both arrays. Offsets count values, not bytes. */
  @FunctionalInterface
  interface Run {
    void copy(long source, int target, int length);
  }

  static Hyperslab whole(int[] shape) {
    return new Hyperslab(new int[shape.length], shape);
  }

  /** How many values apart the neighbours along a dimension lie; 0 for the dimension -1. */
  int stride(int dimension) {
    int stride = dimension < 0 ? 0 : 1;
    for (int d = dimension + 1; d < count.length; d++) {
      stride *= count[d];
    }
    return stride;
  }

  /** Visits the intersection of this slab with a stored one, in the longest contiguous runs. */
  void forEachRun(Hyperslab stored, Run run) {
    int rank = from.length;
    int[] low = new int[rank];
    int[] high = new int[rank];
    for (int d = 0; d < rank; d++) {
      low[d] = Math.max(from[d], stored.from[d]);
      high[d] = (int) Math.min(from[d] + count[d], (long) stored.from[d] + stored.count[d]);
      if (low[d] >= high[d]) {
        return;
      }
    }
    int outer = rank;
    int length = 1;
    while (outer > 0) {
      outer--;
      int shared = high[outer] - low[outer];
      length *= shared;
      if (shared != count[outer] || shared != stored.count[outer]) {
        break;
      }
    }
    int[] index = low.clone();
    do {
      run.copy(stored.offset(index), (int) offset(index), length);
    } while (advance(index, low, high, outer));
  }

  private long offset(int[] index) {
    long offset = 0;
    for (int d = 0; d < index.length; d++) {
      offset = offset * count[d] + index[d] - from[d];
    }
    return offset;
  }

  /** Increments the first {@code rank} indices, the last fastest; false after the end. */
  static boolean advance(int[] index, int[] low, int[] high, int rank) {
    for (int d = rank - 1; d >= 0; d--) {
      if (++index[d] < high[d]) {
        return true;
      }
      index[d] = low[d];
    }
    return false;
  }
}
