package org.spindrift.run.store;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.zip.CRC32C;
import java.util.zip.CheckedInputStream;
import java.util.zip.CheckedOutputStream;
import org.jspecify.annotations.Nullable;
import org.spindrift.blocks.Blocks;
import org.spindrift.blocks.Workspace;
import org.spindrift.io.files.Location;
import org.spindrift.io.files.StorageException;
import org.spindrift.io.files.UniqueNames;

/**
 * Blocks of numbers in a folder, with a file for each partition. They are written and read where
 * they live, and may be read back in other partitions.
 */
public record SavedBlocks(int count, List<Part> parts) implements Serializable {
  public static final SavedBlocks NONE = new SavedBlocks(0, List.of());
  private static final int CHUNK = 1 << 13;

  /** A file that holds the blocks from {@code first} up to the next part's. */
  public record Part(int first, String file) implements Serializable {}

  public static SavedBlocks save(@Nullable Blocks<double[][]> blocks, Location folder) {
    return blocks == null
        ? NONE
        : new SavedBlocks(
            blocks.count(), blocks.mapRanges((first, all) -> writePart(folder, first, all)));
  }

  public Blocks<double[][]> load(Location folder, Workspace workspace) {
    return workspace.load(count, (from, to) -> read(folder, from, to));
  }

  private static Part writePart(Location folder, int first, Iterator<double[][]> blocks) {
    Part part = new Part(first, "blocks-" + UniqueNames.unique());
    CRC32C checksum = new CRC32C();
    ByteBuffer chunk = ByteBuffer.allocate(CHUNK * Double.BYTES);
    try (DataOutputStream out =
        new DataOutputStream(
            new CheckedOutputStream(
                new BufferedOutputStream(folder.child(part.file).create(), 1 << 16), checksum))) {
      CheckpointEnvelope.writeHeader(out);
      while (blocks.hasNext()) {
        double[][] rows = blocks.next();
        checksum.reset();
        out.writeLong(Arrays.stream(rows).mapToLong(row -> 4 + 8L * row.length).sum());
        for (double[] row : rows) {
          out.writeInt(row.length);
          for (int at = 0; at < row.length; at += CHUNK) {
            int length = Math.min(CHUNK, row.length - at);
            chunk.asDoubleBuffer().put(row, at, length);
            out.write(chunk.array(), 0, length * Double.BYTES);
          }
        }
        out.writeInt((int) checksum.getValue());
      }
    } catch (IOException e) {
      throw new StorageException("write", folder, e);
    }
    return part;
  }

  private List<double[][]> read(Location folder, int from, int to) {
    List<double[][]> blocks = new ArrayList<>();
    for (int k = 0; k < parts.size(); k++) {
      Part part = parts.get(k);
      int end = Math.min(to, k + 1 < parts.size() ? parts.get(k + 1).first : count);
      if (Math.max(from, part.first) < end) {
        readPart(folder.child(part.file), from - part.first, end - part.first, blocks);
      }
    }
    return blocks;
  }

  private static void readPart(Location file, int from, int to, List<double[][]> blocks) {
    long size =
        file.status()
            .orElseThrow(() -> CheckpointEnvelope.damaged(file, new IOException("it is missing")))
            .getLen();
    CRC32C checksum = new CRC32C();
    byte[] chunk = new byte[CHUNK * Double.BYTES];
    try (InputStream raw = new BufferedInputStream(file.open(), 1 << 16);
        DataInputStream in = new DataInputStream(new CheckedInputStream(raw, checksum))) {
      CheckpointEnvelope.readHeader(file, in);
      for (int block = 0; block < to; block++) {
        checksum.reset();
        long bytes = in.readLong();
        if (bytes < 0 || bytes > size) {
          throw new EOFException();
        }
        if (block < from) {
          raw.skipNBytes(bytes + Integer.BYTES);
        } else {
          blocks.add(readRows(in, bytes, chunk));
          CheckpointEnvelope.verify(checksum, new DataInputStream(raw).readInt());
        }
      }
    } catch (IOException e) {
      throw CheckpointEnvelope.damaged(file, e);
    }
  }

  private static double[][] readRows(DataInputStream in, long bytes, byte[] chunk)
      throws IOException {
    List<double[]> rows = new ArrayList<>();
    for (long left = bytes; left > 0; ) {
      int size = in.readInt();
      left -= 4 + 8L * size;
      if (size < 0 || left < 0) {
        throw new IOException("a row overruns its block");
      }
      double[] row = new double[size];
      for (int at = 0; at < size; at += CHUNK) {
        int length = Math.min(CHUNK, size - at);
        in.readFully(chunk, 0, length * Double.BYTES);
        ByteBuffer.wrap(chunk).asDoubleBuffer().get(row, at, length);
      }
      rows.add(row);
    }
    return rows.toArray(double[][]::new);
  }
}
