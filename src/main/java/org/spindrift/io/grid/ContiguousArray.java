package org.spindrift.io.grid;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.function.BiConsumer;
import org.spindrift.io.files.FileCopy;

/**
 * An array that is stored in one piece, or in one for each record.
 *
 * @param recordBytes from one index of the first dimension to the next; 0 if it has no records
 */
record ContiguousArray(NetcdfVariable variable, long begin, long recordBytes, ByteOrder order)
    implements StoredArray {
  private static final int VALUES_PER_PART = 1 << 19;

  @Override
  public void edit(FileCopy copy, Hyperslab slab, int[] outerAxes, Editor editor) {
    int[] shape = partShape(outerAxes);
    int size = variable.file().checkedSize(GridLimits.product(shape), variable);
    ByteBuffer values =
        ByteBuffer.allocate(Math.multiplyExact(size, variable.type().bytes)).order(order);
    StoredArray.forEachPiece(
        slab,
        shape,
        outerAxes,
        part -> {
          Arrays.setAll(
              part.count(), d -> Math.min(shape[d], variable.shape()[d] - part.from()[d]));
          transfer(part, values, copy::read);
          editor.edit(part, values);
          transfer(part, values, copy::write);
        });
  }

  /**
   * Only a record and the outer axes are cut, and the last dimension never, so that runs are long.
   */
  private int[] partShape(int[] outerAxes) {
    int[] shape = variable.shape().clone();
    if (recordBytes > 0) {
      shape[0] = 1;
    }
    for (int axis : outerAxes) {
      if (axis < shape.length - 1) {
        double others = GridLimits.product(shape) / shape[axis];
        shape[axis] = (int) Math.max(1, Math.min(shape[axis], VALUES_PER_PART / others));
      }
    }
    return shape;
  }

  private void transfer(Hyperslab part, ByteBuffer values, BiConsumer<Long, ByteBuffer> move) {
    Hyperslab stored = Hyperslab.whole(variable.shape().clone());
    if (recordBytes > 0) {
      stored.from()[0] = part.from()[0];
      stored.count()[0] = 1;
    }
    long start = recordBytes > 0 ? begin + part.from()[0] * recordBytes : begin;
    int bytes = variable.type().bytes;
    part.forEachRun(
        stored,
        (source, target, length) ->
            move.accept(start + source * bytes, values.slice(target * bytes, length * bytes)));
  }
}
