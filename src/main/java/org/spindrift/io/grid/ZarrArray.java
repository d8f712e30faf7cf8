package org.spindrift.io.grid;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.lang3.function.FailableBiConsumer;
import org.apache.commons.lang3.function.FailableConsumer;
import org.jspecify.annotations.Nullable;

/** Finds and unpacks the chunks of one Zarr array. A file holds one chunk, or a shard of many. */
final class ZarrArray {
  /** The offset and the length of a chunk, in a shard's index. */
  private static final int INDEX_ENTRY_BYTES = 2 * Long.BYTES;

  final ZarrCodecs codecs;
  private final ZarrStore store;
  private final String folder;
  private final int[] fileShape;
  private final int[] chunkShape;
  private final String separator;
  private final boolean hasKeyPrefix;
  private final @Nullable JsonNode sharding;

  ZarrArray(ZarrStore store, String folder, JsonNode array) {
    this.store = store;
    this.folder = folder;
    int rank = array.path("shape").size();
    if (array.has("dtype")) {
      fileShape = lengths(array.path("chunks"));
      chunkShape = fileShape;
      separator = array.path("dimension_separator").asText(".");
      hasKeyPrefix = false;
      sharding = null;
      codecs = ZarrCodecs.ofVersion2(array, rank);
    } else {
      JsonNode keys = array.path("chunk_key_encoding");
      JsonNode all = array.path("codecs");
      if (!nameOf(array.path("chunk_grid")).equals("regular")
          || !nameOf(keys).matches("default|v2")
          || !array.path("storage_transformers").isEmpty()) {
        throw new UnsupportedOperationException("chunks that are not regular, or an extension");
      }
      fileShape = lengths(array.at("/chunk_grid/configuration/chunk_shape"));
      hasKeyPrefix = nameOf(keys).equals("default");
      separator = keys.at("/configuration/separator").asText(hasKeyPrefix ? "/" : ".");
      boolean isSharded = all.size() == 1 && nameOf(all.path(0)).equals("sharding_indexed");
      sharding = isSharded ? all.path(0).path("configuration") : null;
      chunkShape = sharding == null ? fileShape : lengths(sharding.path("chunk_shape"));
      codecs = ZarrCodecs.ofVersion3(sharding == null ? all : sharding.path("codecs"), rank);
    }
    if (fileShape.length != rank
        || chunkShape.length != rank
        || !separator.matches("[./]")
        || IntStream.range(0, rank)
            .anyMatch(
                d -> fileShape[d] < 1 || chunkShape[d] < 1 || fileShape[d] % chunkShape[d] != 0)) {
      throw new IllegalArgumentException("the chunks do not fit the array");
    }
  }

  /** An extension is given by its name, or by an object that has one. */
  static String nameOf(JsonNode extension) {
    return extension.path("name").asText(extension.asText());
  }

  static int[] lengths(JsonNode list) {
    int[] lengths = new int[list.size()];
    Arrays.setAll(lengths, d -> list.path(d).isInt() ? list.path(d).intValue() : -1);
    if (!list.isArray()
        || lengths.length > GridLimits.MAX_DIMENSIONS
        || Arrays.stream(lengths).anyMatch(length -> length < 0)) {
      throw new IllegalArgumentException("a shape is not a list of lengths within the limits");
    }
    return lengths;
  }

  int[] chunkShape() {
    return chunkShape;
  }

  /** Passes the place and the unpacked bytes of each stored chunk that meets the slab. */
  void forEachChunk(
      Hyperslab slab, int limit, FailableBiConsumer<Hyperslab, byte[], IOException> visitor)
      throws IOException {
    forEachBlock(
        slab,
        fileShape,
        file -> {
          String path = path(file);
          long size = store.size(path);
          if (size < 0) {
            return;
          }
          if (sharding == null) {
            visitor.accept(file, codecs.unpack(read(path, 0, size, limit), limit));
            return;
          }
          ByteBuffer index = shardIndex(sharding, path, size);
          forEachBlock(
              intersection(slab, file),
              chunkShape,
              chunk -> {
                int entry = positionInShard(chunk) * INDEX_ENTRY_BYTES;
                long start = index.getLong(entry);
                long length = index.getLong(entry + Long.BYTES);
                if (start != -1 || length != -1) {
                  visitor.accept(chunk, codecs.unpack(read(path, start, length, limit), limit));
                }
              });
        });
  }

  /** Visits the blocks of a regular grid that meet the slab. */
  private static void forEachBlock(
      Hyperslab slab, int[] shape, FailableConsumer<Hyperslab, IOException> visitor)
      throws IOException {
    if (GridLimits.product(slab.count()) == 0) {
      return;
    }
    int[] low = new int[shape.length];
    int[] high = new int[shape.length];
    Arrays.setAll(low, d -> slab.from()[d] / shape[d]);
    Arrays.setAll(high, d -> (slab.from()[d] + slab.count()[d] - 1) / shape[d] + 1);
    int[] block = low.clone();
    do {
      int[] origin = IntStream.range(0, shape.length).map(d -> block[d] * shape[d]).toArray();
      visitor.accept(new Hyperslab(origin, shape));
    } while (Hyperslab.advance(block, low, high, shape.length));
  }

  private static Hyperslab intersection(Hyperslab a, Hyperslab b) {
    int[] from = new int[a.from().length];
    int[] count = new int[from.length];
    for (int d = 0; d < from.length; d++) {
      from[d] = Math.max(a.from()[d], b.from()[d]);
      count[d] =
          Math.min(a.from()[d] - from[d] + a.count()[d], b.from()[d] - from[d] + b.count()[d]);
    }
    return new Hyperslab(from, count);
  }

  private String path(Hyperslab file) {
    String key =
        IntStream.range(0, fileShape.length)
            .mapToObj(d -> Integer.toString(file.from()[d] / fileShape[d]))
            .collect(Collectors.joining(separator));
    if (key.isEmpty()) {
      return folder + (hasKeyPrefix ? "c" : "0");
    }
    return folder + (hasKeyPrefix ? "c" + separator : "") + key;
  }

  private int positionInShard(Hyperslab chunk) {
    int position = 0;
    for (int d = 0; d < fileShape.length; d++) {
      position *= fileShape[d] / chunkShape[d];
      position += chunk.from()[d] % fileShape[d] / chunkShape[d];
    }
    return position;
  }

  private ByteBuffer shardIndex(JsonNode options, String path, long size) throws IOException {
    int[] shape = new int[fileShape.length + 1];
    Arrays.setAll(shape, d -> d < fileShape.length ? fileShape[d] / chunkShape[d] : 2);
    ZarrCodecs format = ZarrCodecs.ofVersion3(options.path("index_codecs"), shape.length);
    // Only codecs of a fixed size are allowed here, which leaves the checksum.
    int length =
        GridLimits.checkedSize(
            GridLimits.product(shape) * Long.BYTES + format.steps().size() * Integer.BYTES,
            path + ": the index");
    long start = options.path("index_location").asText().equals("start") ? 0 : size - length;
    return format.items(
        format.unpack(read(path, start, length, length), length), shape, Long.BYTES);
  }

  private byte[] read(String path, long start, long length, int limit) throws IOException {
    if (start < 0 || length < 0 || length > limit) {
      throw new IOException("a chunk is not as long as its shape says");
    }
    return store.read(path, start, (int) length);
  }
}
