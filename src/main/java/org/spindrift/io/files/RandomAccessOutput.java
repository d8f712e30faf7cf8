package org.spindrift.io.files;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.MappedByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;

/**
 * A file whose content comes in any order. Hadoop can only append, so it is put together in a
 * mapped file on this machine's disk, which takes no heap, and is then copied to its place.
 */
public final class RandomAccessOutput {
  private static final int SEGMENT = 1 << 30;
  private static final int BLOCK = 1 << 16;

  private final Location target;
  private final List<MappedByteBuffer> segments = new ArrayList<>();

  /** Starts with {@code head}, and goes on with the word {@code fill} up to {@code size} bytes. */
  public RandomAccessOutput(Location target, byte[] head, long size, int fill) {
    this.target = target;
    try (FileChannel scratch =
        FileChannel.open(
            Files.createTempFile("spindrift-", ".tmp"),
            StandardOpenOption.READ,
            StandardOpenOption.WRITE,
            StandardOpenOption.DELETE_ON_CLOSE)) {
      // Real writes claim the space now: a full disk would be a fault, not an exception, in a map.
      write(scratch, ByteBuffer.wrap(head));
      ByteBuffer block = ByteBuffer.allocate(BLOCK);
      while (block.hasRemaining()) {
        block.putInt(fill);
      }
      for (long at = head.length; at < size; at += BLOCK) {
        write(scratch, block.clear().limit((int) Math.min(BLOCK, size - at)));
      }
      for (long at = 0; at < size; at += SEGMENT) {
        segments.add(scratch.map(FileChannel.MapMode.READ_WRITE, at, Math.min(SEGMENT, size - at)));
      }
    } catch (IOException e) {
      throw new StorageException("use the temporary folder for", target, e);
    }
  }

  private static void write(FileChannel channel, ByteBuffer bytes) throws IOException {
    while (bytes.hasRemaining()) {
      channel.write(bytes);
    }
  }

  /** The position is a multiple of four. */
  public void set(long position, int word) {
    segments.get((int) (position / SEGMENT)).putInt((int) (position % SEGMENT), word);
  }

  /** Writes under another name first, so that nobody sees a part of the file. */
  public void save() {
    Location draft = target.sibling("_draft-" + UniqueNames.unique());
    byte[] block = new byte[BLOCK];
    try (FileOutput out = draft.create()) {
      for (MappedByteBuffer segment : segments) {
        while (segment.hasRemaining()) {
          int length = Math.min(BLOCK, segment.remaining());
          segment.get(block, 0, length);
          out.write(block, 0, length);
        }
      }
    }
    segments.clear();
    draft.moveTo(target);
  }
}
