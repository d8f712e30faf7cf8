package org.spindrift.io.grid;

import static java.util.Objects.requireNonNull;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.spindrift.io.files.FileCopy;

/**
 * An HDF5 array that is stored in chunks. A filtered chunk changes its size, and so may move.
 *
 * @param content gives the unfiltered bytes of the chunk at an origin, in the original file
 * @param filters in the order in which they are applied
 */
record ChunkedArray(
    int[] shape,
    ByteOrder order,
    ChunkIndex index,
    Function<int[], byte[]> content,
    List<UnaryOperator<byte[]>> filters,
    Hdf5Space space)
    implements StoredArray {
  @Override
  public void edit(FileCopy copy, Hyperslab slab, int[] outerAxes, Editor editor) {
    List<Hyperslab> chunks = new ArrayList<>();
    StoredArray.forEachPiece(slab, shape, outerAxes, chunks::add);
    // A chunk that was never written holds no part of the state.
    chunks.removeIf(chunk -> index.at(chunk.from()) == null);
    if (!filters.isEmpty()) {
      chunks.stream().map(this::entry).forEach(old -> space.release(old.address(), old.size()));
    }
    for (Hyperslab chunk : chunks) {
      byte[] bytes = content.apply(chunk.from());
      editor.edit(chunk, ByteBuffer.wrap(bytes).order(order));
      for (UnaryOperator<byte[]> filter : filters) {
        bytes = filter.apply(bytes);
      }
      if (filters.isEmpty()) {
        copy.write(entry(chunk).address(), ByteBuffer.wrap(bytes));
      } else {
        index.move(copy, entry(chunk), space.store(copy, bytes), bytes.length);
      }
    }
  }

  private ChunkIndex.Entry entry(Hyperslab chunk) {
    return requireNonNull(index.at(chunk.from()));
  }
}
