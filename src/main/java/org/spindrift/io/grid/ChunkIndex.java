package org.spindrift.io.grid;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.jhdf.api.dataset.ChunkedDataset;
import io.jhdf.dataset.chunked.Chunk;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.lang3.reflect.MethodUtils;
import org.jspecify.annotations.Nullable;
import org.spindrift.io.files.FileCopy;
import org.spindrift.io.files.SeekableFile;

/**
 * Finds the chunks of an HDF5 array (HDF5 File Format Specification 3.0, III.A.1). Addresses have
 * eight bytes.
 */
final class ChunkIndex {
  /** A signature, a type, a level, a count and two siblings. */
  private static final int NODE_HEADER_BYTES = 24;

  /**
   * One stored chunk.
   *
   * @param key where a version 1 B-tree has its size; -1 in another index
   */
  record Entry(long address, int size, long key) {}

  private final Map<List<Integer>, Entry> entries = new HashMap<>();
  private final int rank;

  private ChunkIndex(int rank) {
    this.rank = rank;
  }

  static ChunkIndex ofTree(SeekableFile file, long root, int rank) {
    ChunkIndex index = new ChunkIndex(rank);
    index.readNode(file, root, Integer.MAX_VALUE);
    return index;
  }

  /** The later kinds of index, which jHDF reads but does not make public. */
  static ChunkIndex of(ChunkedDataset array) {
    ChunkIndex index = new ChunkIndex(array.getDimensions().length);
    try {
      for (Object each :
          ((Map<?, ?>) MethodUtils.invokeMethod(array, true, "getChunkLookup")).values()) {
        Chunk chunk = (Chunk) each;
        index.entries.put(
            boxed(chunk.getChunkOffset()), new Entry(chunk.getAddress(), chunk.getSize(), -1));
      }
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
    return index;
  }

  /** A key has the chunk's size, a mask of skipped filters, its origin and a last zero. */
  private int keyBytes() {
    return 2 * Integer.BYTES + (rank + 1) * Long.BYTES;
  }

  private void readNode(SeekableFile file, long address, int parentLevel) {
    ByteBuffer header = file.read(address, NODE_HEADER_BYTES).order(ByteOrder.LITTLE_ENDIAN);
    int level = Byte.toUnsignedInt(header.get(5));
    if (!ISO_8859_1.decode(header.slice(0, 5)).toString().equals("TREE\1")
        || level >= parentLevel) {
      throw new IllegalArgumentException("a damaged index of chunks");
    }
    int step = keyBytes() + Long.BYTES;
    long start = address + NODE_HEADER_BYTES;
    ByteBuffer node =
        file.read(start, Short.toUnsignedInt(header.getShort(6)) * step)
            .order(ByteOrder.LITTLE_ENDIAN);
    for (int at = 0; at < node.limit(); at += step) {
      long child = node.getLong(at + keyBytes());
      if (level > 0) {
        readNode(file, child, level);
      } else {
        int[] origin = new int[rank];
        for (int d = 0; d < rank; d++) {
          origin[d] = (int) node.getLong(at + (d + 1) * Long.BYTES);
        }
        entries.put(boxed(origin), new Entry(child, node.getInt(at), start + at));
      }
    }
  }

  /** Null for a chunk that was never written. */
  @Nullable Entry at(int[] origin) {
    return entries.get(boxed(origin));
  }

  /** Records a chunk's new place in a copy of the file. It has passed every filter. */
  void move(FileCopy copy, Entry entry, long address, int size) {
    ByteBuffer bytes = ByteBuffer.allocate(Long.BYTES).order(ByteOrder.LITTLE_ENDIAN);
    copy.write(entry.key, bytes.putInt(size).putInt(0).flip());
    copy.write(entry.key + keyBytes(), bytes.clear().putLong(address).flip());
  }

  private static List<Integer> boxed(int[] origin) {
    return IntStream.of(origin).boxed().toList();
  }
}
