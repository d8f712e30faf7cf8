package org.spindrift.io.grid;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Optional;
import java.util.stream.Stream;
import java.util.zip.Deflater;

/** The HDF5 filters that chunks can be written with. */
enum ChunkFilter {
  DEFLATE(1),
  SHUFFLE(2),
  FLETCHER32(3);

  /** So many 16-bit words cannot overflow the sums. */
  private static final int WORDS_PER_FOLD = 360;

  private final int id;

  ChunkFilter(int id) {
    this.id = id;
  }

  static Optional<ChunkFilter> withId(int id) {
    return Stream.of(values()).filter(filter -> filter.id == id).findAny();
  }

  /** The first parameter is deflate's level, or the size of the values to shuffle. */
  byte[] encode(byte[] bytes, int[] parameters) {
    return switch (this) {
      case DEFLATE -> deflated(bytes, parameters[0]);
      case SHUFFLE -> shuffled(bytes, parameters[0]);
      case FLETCHER32 ->
          ByteBuffer.allocate(bytes.length + Integer.BYTES)
              .order(ByteOrder.LITTLE_ENDIAN)
              .put(bytes)
              .putInt(fletcher(bytes))
              .array();
    };
  }

  private static byte[] deflated(byte[] bytes, int level) {
    Deflater deflater = new Deflater(level);
    try {
      deflater.setInput(bytes);
      deflater.finish();
      ByteArrayOutputStream out = new ByteArrayOutputStream(bytes.length / 2);
      byte[] block = new byte[Math.min(1 << 16, bytes.length + 64)];
      while (!deflater.finished()) {
        out.write(block, 0, deflater.deflate(block));
      }
      return out.toByteArray();
    } finally {
      deflater.end();
    }
  }

  /** Bytes after the last whole value, as those of a checksum, stay where they are. */
  private static byte[] shuffled(byte[] bytes, int size) {
    byte[] shuffled = bytes.clone();
    int count = bytes.length / size;
    for (int place = 0; place < size; place++) {
      for (int i = 0; i < count; i++) {
        shuffled[place * count + i] = bytes[i * size + place];
      }
    }
    return shuffled;
  }

  /** Fletcher's (1982) checksum of big-endian words, with sums from 1 to 65535 unless all are 0. */
  private static int fletcher(byte[] bytes) {
    long sum = 0;
    long sumOfSums = 0;
    for (int at = 0; at < bytes.length; at += 2) {
      sum += (bytes[at] & 0xFF) << 8 | (at + 1 < bytes.length ? bytes[at + 1] & 0xFF : 0);
      sumOfSums += sum;
      if (at % (2 * WORDS_PER_FOLD) == 0) {
        sum = folded(sum);
        sumOfSums = folded(sumOfSums);
      }
    }
    return (int) (folded(sumOfSums) << 16 | folded(sum));
  }

  private static long folded(long sum) {
    return sum == 0 ? 0 : (sum - 1) % 0xFFFF + 1;
  }
}
