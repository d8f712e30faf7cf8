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
  private static final int VALUES_PER_PART = 1 << 17;
  private static final int VALUES_PER_READ = 1 << 16;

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
    int bytes = variable.type().bytes;
    forEachRun(
        part,
        (position, target, length) ->
            move.accept(position, values.slice(target * bytes, length * bytes)));
  }

  /** Reads the bits of values that have four bytes. */
  void read(Hyperslab slab, int[] into) {
    forEachRun(
        slab,
        (position, target, length) -> {
          for (int done = 0; done < length; done += VALUES_PER_READ) {
            int count = Math.min(VALUES_PER_READ, length - done);
            variable
                .file()
                .buffered(position + (long) done * Integer.BYTES, count * Integer.BYTES)
                .order(order)
                .asIntBuffer()
                .get(into, target + done, count);
          }
        });
  }

  /** Here the source of a run is its position in the file, in bytes. */
  private void forEachRun(Hyperslab slab, Hyperslab.Run run) {
    Hyperslab stored = Hyperslab.whole(variable.shape().clone());
    int first = recordBytes > 0 ? slab.from()[0] : 0;
    for (int record = first; record < first + (recordBytes > 0 ? slab.count()[0] : 1); record++) {
      if (recordBytes > 0) {
        stored.from()[0] = record;
        stored.count()[0] = 1;
      }
      long start = begin + record * recordBytes;
      slab.forEachRun(
          stored,
          (source, target, length) ->
              run.copy(start + source * variable.type().bytes, target, length));
    }
  }
}
