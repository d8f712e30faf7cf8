package org.spindrift.io.grid;

import com.github.luben.zstd.Zstd;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.zip.InflaterInputStream;
import net.jpountz.lz4.LZ4Factory;

/**
 * Unpacks a chunk of Blosc 1, as c-blosc's README_CHUNK_FORMAT describes it: blocks that were
 * shuffled, perhaps split by the byte of an item, and then compressed.
 */
final class Blosc {
  private static final int HEADER_BYTES = 16;
  private static final int SHUFFLED = 1;
  private static final int COPIED = 2;
  private static final int BIT_SHUFFLED = 4;
  private static final int UNSPLIT = 16;
  private static final int MAX_SPLITS = 16;
  private static final int MIN_SPLIT_BYTES = 128;
  private static final int NEAR_DISTANCE = 8191;

  private Blosc() {}

  static byte[] unpack(byte[] chunk, int limit) throws IOException {
    ByteBuffer in = ByteBuffer.wrap(chunk).order(ByteOrder.LITTLE_ENDIAN);
    int flags = chunk[2] & 0xFF;
    int itemBytes = chunk[3] & 0xFF;
    int blockBytes = in.getInt(8);
    if (chunk[0] != 2 || itemBytes == 0 || blockBytes < 1 || in.getInt(12) != chunk.length) {
      throw new IOException("a chunk does not fit its Blosc header");
    }
    byte[] out = new byte[ZarrCodecs.checkedLength(in.getInt(4), limit)];
    if ((flags & COPIED) != 0) {
      in.get(HEADER_BYTES, out);
      return out;
    }
    boolean isSplit =
        (flags & UNSPLIT) == 0
            && itemBytes <= MAX_SPLITS
            && blockBytes / itemBytes >= MIN_SPLIT_BYTES;
    for (int index = 0, done = 0; done < out.length; index++) {
      ByteBuffer block = ByteBuffer.allocate(Math.min(blockBytes, out.length - done));
      int splits = isSplit && block.capacity() == blockBytes ? itemBytes : 1;
      int length = block.capacity() / splits;
      in.position(in.getInt(HEADER_BYTES + index * Integer.BYTES));
      for (int split = 0; split < splits; split++) {
        byte[] packed = new byte[ZarrCodecs.checkedLength(in.getInt(), chunk.length)];
        in.get(packed);
        block.put(packed.length == length ? packed : decompress(flags >> 5, packed, length));
      }
      if (block.hasRemaining()) {
        throw new IOException("a block is shorter than its Blosc header says");
      }
      block.get(0, out, done, block.capacity());
      unshuffle(flags, itemBytes, block.array(), out, done);
      done += block.capacity();
    }
    return out;
  }

  private static byte[] decompress(int codec, byte[] packed, int length) throws IOException {
    return switch (codec) {
      case 0 -> bloscLz(ByteBuffer.wrap(packed), length);
      case 1 -> LZ4Factory.safeInstance().safeDecompressor().decompress(packed, length);
      case 3 -> {
        try (InputStream in = new InflaterInputStream(new ByteArrayInputStream(packed))) {
          yield in.readNBytes(length);
        }
      }
      case 4 -> Zstd.decompress(packed, length);
      default -> throw new UnsupportedOperationException("Blosc with Snappy");
    };
  }

  /** Overwrites the block's whole items. Bits are shuffled only if the items fill whole bytes. */
  private static void unshuffle(int flags, int itemBytes, byte[] block, byte[] out, int start) {
    int items = block.length / itemBytes;
    boolean isByByte = (flags & SHUFFLED) != 0;
    if (!isByByte && ((flags & BIT_SHUFFLED) == 0 || items % Byte.SIZE != 0)) {
      return;
    }
    for (int b = 0; b < itemBytes; b++) {
      for (int i = 0; i < items; i++) {
        int value = isByByte ? block[b * items + i] : 0;
        for (int bit = 0; !isByByte && bit < Byte.SIZE; bit++) {
          value |= ((block[b * items + bit * (items >> 3) + (i >> 3)] >> (i & 7)) & 1) << bit;
        }
        out[start + i * itemBytes + b] = (byte) value;
      }
    }
  }

  /** Level 2 of FastLZ. A control byte begins a run of literal bytes, or a copy of earlier ones. */
  private static byte[] bloscLz(ByteBuffer in, int length) throws IOException {
    ByteBuffer out = ByteBuffer.allocate(length);
    while (in.hasRemaining()) {
      int control = in.get() & (out.position() == 0 ? 31 : 0xFF);
      if (control < 32) {
        in.get(out.array(), out.position(), control + 1);
        out.position(out.position() + control + 1);
        continue;
      }
      int count = (control >> 5) + 2;
      for (int more = control >> 5 == 7 ? 0xFF : 0; more == 0xFF; count += more) {
        more = in.get() & 0xFF;
      }
      int distance = ((control & 31) << 8) + (in.get() & 0xFF);
      distance += 1 + (distance == NEAR_DISTANCE ? in.getChar() : 0);
      for (int i = 0; i < count; i++) {
        out.put(out.get(out.position() - distance));
      }
    }
    if (out.hasRemaining()) {
      throw new IOException("a block is shorter than its Blosc header says");
    }
    return out.array();
  }
}
