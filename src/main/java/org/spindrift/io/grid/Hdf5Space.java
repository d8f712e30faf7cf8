package org.spindrift.io.grid;

import io.jhdf.checksum.ChecksumUtils;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.spindrift.io.files.FileCopy;

/**
 * Finds room for rewritten chunks in a copy of an HDF5 file: where old ones lay, or at its end.
 * Without that reuse a restart file would grow with every cycle.
 */
final class Hdf5Space {
  /** The length of each free stretch, by its address. */
  private final NavigableMap<Long, Long> free = new TreeMap<>();

  void release(long address, long length) {
    Long after = free.remove(address + length);
    long end = address + length + (after == null ? 0 : after);
    Map.Entry<Long, Long> before = free.lowerEntry(address);
    long start =
        before != null && before.getKey() + before.getValue() == address
            ? before.getKey()
            : address;
    free.put(start, end - start);
  }

  /** Writes the bytes, and returns their address. */
  long store(FileCopy copy, byte[] bytes) {
    long end = copy.size();
    // A free stretch at the end of the file can grow.
    Map.Entry<Long, Long> stretch =
        free.entrySet().stream()
            .filter(
                each -> each.getValue() >= bytes.length || each.getKey() + each.getValue() == end)
            .findFirst()
            .orElse(Map.entry(end, 0L));
    long address = stretch.getKey();
    long rest = stretch.getValue() - bytes.length;
    free.remove(address);
    copy.write(address, ByteBuffer.wrap(bytes));
    if (rest > 0) {
      free.put(address + bytes.length, rest);
    } else if (rest < 0) {
      recordEnd(copy);
    }
    return address;
  }

  /** In the superblock, whose versions from 2 on end with a checksum (specification 3.0, II.A). */
  private static void recordEnd(FileCopy copy) {
    ByteBuffer block = ByteBuffer.allocate(52).order(ByteOrder.LITTLE_ENDIAN);
    copy.read(0, block);
    int version = block.get(8);
    if (version < 2) {
      block.putLong(version == 0 ? 40 : 44, copy.size());
    } else {
      block.putLong(28, copy.size());
      block.putInt(44, ChecksumUtils.checksum(Arrays.copyOf(block.array(), 44)));
    }
    copy.write(0, block.flip());
  }
}
