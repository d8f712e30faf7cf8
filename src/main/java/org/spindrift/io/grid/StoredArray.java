package org.spindrift.io.grid;

import java.nio.ByteBuffer;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.spindrift.io.files.FileCopy;

/** Where a variable's bytes lie, so that they can be changed in a copy of its file. */
interface StoredArray {
  /** Changes the stored values of a part of the array. */
  @FunctionalInterface
  interface Editor {
    void edit(Hyperslab part, ByteBuffer values);
  }

  /**
   * Passes parts that together cover a slab, each once, and stores what the editor made of them.
   *
   * @param outerAxes the dimensions along which the parts advance most slowly, the slowest first
   */
  void edit(FileCopy copy, Hyperslab slab, int[] outerAxes, Editor editor);

  /** Visits the pieces of a regular division of an array that a slab touches. */
  static void forEachPiece(
      Hyperslab slab, int[] shape, int[] outerAxes, Consumer<Hyperslab> visitor) {
    int[] order =
        IntStream.concat(IntStream.of(outerAxes), IntStream.range(0, shape.length))
            .distinct()
            .toArray();
    int[] low = IntStream.of(order).map(d -> slab.from()[d] / shape[d]).toArray();
    int[] high =
        IntStream.of(order)
            .map(d -> (slab.from()[d] + slab.count()[d] - 1) / shape[d] + 1)
            .toArray();
    int[] piece = low.clone();
    do {
      int[] origin = new int[shape.length];
      for (int k = 0; k < order.length; k++) {
        origin[order[k]] = piece[k] * shape[order[k]];
      }
      visitor.accept(new Hyperslab(origin, shape.clone()));
    } while (Hyperslab.advance(piece, low, high, shape.length));
  }
}
