package org.spindrift.io.files;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.MappedByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;

/**
 * An output file that is filled in any order. Hadoop can only append, so the file is assembled in a
 * memory-mapped local file, which takes no heap, and is then copied to its target.
 */
public final class RandomAccessOutput {
  private static final int SEGMENT_BYTES = 1 << 30;
  private static final int BLOCK_BYTES = 1 << 16;

  private final Location target;
  private final List<MappedByteBuffer> segments = new ArrayList<>();

  /** The file starts as {@code head}, followed by the int {@code fill} up to {@code size} bytes. */
  public RandomAccessOutput(Location target, byte[] head, long size, int fill) {
    this.target = target;
    try (FileChannel scratch =
        FileChannel.open(
            Files.createTempFile("spindrift-", ".tmp"), READ, WRITE, DELETE_ON_CLOSE)) {
      // Writing claims the space now: in a mapping, a full disk is a bus error, not an exception.
      OutputStream out = Channels.newOutputStream(scratch);
      out.write(head);
      ByteBuffer block = ByteBuffer.allocate(BLOCK_BYTES);
      while (block.hasRemaining()) {
        block.putInt(fill);
      }
      for (long at = head.length; at < size; at += BLOCK_BYTES) {
        out.write(block.array(), 0, (int) Math.min(BLOCK_BYTES, size - at));
      }
      for (long at = 0; at < size; at += SEGMENT_BYTES) {
        segments.add(
            scratch.map(FileChannel.MapMode.READ_WRITE, at, Math.min(SEGMENT_BYTES, size - at)));
      }
    } catch (IOException e) {
      throw new StorageException("use the temporary folder for", target, e);
    }
  }

  /** The position is a multiple of four. */
  public void set(long position, int value) {
    segments.get((int) (position / SEGMENT_BYTES)).putInt((int) (position % SEGMENT_BYTES), value);
  }

  public void save() {
    target.replace(
        out -> {
          for (MappedByteBuffer segment : segments) {
            Channels.newChannel(out).write(segment);
          }
        });
    segments.clear();
  }
}
