package org.spindrift.io.grid;

import com.fasterxml.jackson.databind.JsonNode;
import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.zip.CRC32C;
import java.util.zip.GZIPInputStream;
import java.util.zip.InflaterInputStream;
import net.jpountz.lz4.LZ4Factory;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;

/**
 * How the values of a Zarr chunk were turned into bytes.
 *
 * @param axes the array's dimensions in the order in which they are stored, the last fastest
 * @param steps the names of the codecs from bytes to bytes, in the order of writing
 */
record ZarrCodecs(int[] axes, ByteOrder order, List<String> steps) {
  static ZarrCodecs ofVersion2(JsonNode array, int rank) {
    boolean isFortran = array.path("order").asText().equals("F");
    List<String> steps = new ArrayList<>();
    array.path("filters").forEach(filter -> steps.add(filter.path("id").asText()));
    if (array.hasNonNull("compressor")) {
      steps.add(array.path("compressor").path("id").asText());
    }
    return new ZarrCodecs(
        IntStream.range(0, rank).map(d -> isFortran ? rank - 1 - d : d).toArray(),
        order(array.path("dtype").asText().startsWith(">")),
        steps);
  }

  static ZarrCodecs ofVersion3(JsonNode codecs, int rank) {
    int[] axes = IntStream.range(0, rank).toArray();
    boolean isBigEndian = false;
    List<String> steps = new ArrayList<>();
    for (JsonNode codec : codecs) {
      JsonNode options = codec.path("configuration");
      String name = ZarrArray.nameOf(codec).replace("numcodecs.", "");
      switch (name) {
        case "bytes" -> isBigEndian = options.path("endian").asText().equals("big");
        case "transpose" -> {
          int[] earlier = axes;
          axes =
              Arrays.stream(ZarrArray.lengths(options.path("order")))
                  .map(d -> earlier[d])
                  .toArray();
        }
        default -> steps.add(name);
      }
    }
    if (axes.length != rank || Arrays.stream(axes).distinct().count() != rank) {
      throw new IllegalArgumentException("a transposition does not name each dimension once");
    }
    return new ZarrCodecs(axes, order(isBigEndian), steps);
  }

  private static ByteOrder order(boolean isBigEndian) {
    return isBigEndian ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
  }

  /** Undoes the steps. None may give more than {@code limit} bytes. */
  byte[] unpack(byte[] stored, int limit) throws IOException {
    byte[] bytes = stored;
    for (int i = steps.size() - 1; i >= 0; i--) {
      InputStream in = new ByteArrayInputStream(bytes);
      bytes =
          switch (steps.get(i)) {
            case "blosc" -> Blosc.unpack(bytes, limit);
            case "zstd" -> readAll(new ZstdInputStreamNoFinalizer(in), limit);
            case "gzip" -> readAll(new GZIPInputStream(in), limit);
            case "zlib" -> readAll(new InflaterInputStream(in), limit);
            case "bz2" -> readAll(new BZip2CompressorInputStream(in), limit);
            case "lz4" -> lz4(bytes, limit);
            case "crc32c" -> withoutChecksum(bytes);
            // The first only rounds as it writes, and the second is undone where texts are read.
            case "bitround", "vlen-utf8" -> bytes;
            default -> throw new UnsupportedOperationException("the codec " + steps.get(i));
          };
    }
    return bytes;
  }

  private static byte[] readAll(InputStream stream, int limit) throws IOException {
    try (stream) {
      byte[] bytes = stream.readNBytes(limit + 1);
      checkedLength(bytes.length, limit);
      return bytes;
    }
  }

  static int checkedLength(int length, int limit) throws IOException {
    if (length < 0 || length > limit) {
      throw new IOException("a chunk unpacks to more than its shape holds");
    }
    return length;
  }

  private static int intAt(byte[] bytes, int position) {
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).getInt(position);
  }

  /** Numcodecs writes the unpacked length, and then one block. */
  private static byte[] lz4(byte[] bytes, int limit) throws IOException {
    int length = checkedLength(intAt(bytes, 0), limit);
    return LZ4Factory.safeInstance()
        .safeDecompressor()
        .decompress(bytes, Integer.BYTES, bytes.length - Integer.BYTES, length);
  }

  private static byte[] withoutChecksum(byte[] bytes) throws IOException {
    byte[] content = Arrays.copyOf(bytes, bytes.length - Integer.BYTES);
    CRC32C checksum = new CRC32C();
    checksum.update(content);
    if ((int) checksum.getValue() != intAt(bytes, content.length)) {
      throw new IOException("a checksum is wrong");
    }
    return content;
  }

  boolean isTransposed() {
    return IntStream.range(0, axes.length).anyMatch(d -> axes[d] != d);
  }

  /** The items of an unpacked chunk of this shape, with the array's last dimension fastest. */
  ByteBuffer items(byte[] bytes, int[] shape, int itemBytes) throws IOException {
    if (bytes.length != GridLimits.product(shape) * itemBytes) {
      throw new IOException("a chunk is not as long as its shape says");
    }
    if (!isTransposed()) {
      return ByteBuffer.wrap(bytes).order(order);
    }
    int[] strides = new int[shape.length];
    for (int d = axes.length - 1, stride = itemBytes; d >= 0; d--) {
      strides[axes[d]] = stride;
      stride *= shape[axes[d]];
    }
    ByteBuffer sorted = ByteBuffer.allocate(bytes.length).order(order);
    int[] origin = new int[shape.length];
    int[] index = origin.clone();
    do {
      int position = 0;
      for (int d = 0; d < index.length; d++) {
        position += index[d] * strides[d];
      }
      sorted.put(bytes, position, itemBytes);
    } while (Hyperslab.advance(index, origin, shape, shape.length));
    return sorted.rewind();
  }
}
