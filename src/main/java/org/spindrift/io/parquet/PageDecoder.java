package org.spindrift.io.parquet;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.page.DataPageV1;
import org.apache.parquet.column.page.DictionaryPage;
import org.apache.parquet.column.page.PageReader;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.jspecify.annotations.Nullable;

/**
 * Reads the one page that {@link ColumnBuffer} makes of a column. It fills whole runs at once,
 * where Parquet's own reader makes several calls a cell.
 */
final class PageDecoder {
  private final PrimitiveTypeName type;
  private final int rows;
  private final @Nullable DictionaryPage dictionary;
  private final boolean isPlain;
  private final ByteBuffer levels;
  private final ByteBuffer data;

  PageDecoder(PageReader pages, PrimitiveTypeName type, int rows) throws IOException {
    this.type = type;
    this.rows = rows;
    dictionary = pages.readDictionaryPage();
    if (!(pages.readPage() instanceof DataPageV1 page) || page.getValueCount() != rows) {
      throw foreign();
    }
    isPlain = page.getValueEncoding() == Encoding.PLAIN;
    ByteBuffer bytes = bytes(page.getBytes());
    int length = bytes.getInt();
    levels = bytes.slice(4, length);
    data = bytes.slice(4 + length, bytes.remaining() - length).order(ByteOrder.LITTLE_ENDIAN);
  }

  /** Parquet 1.13, which Spark 3.5 ships, has only this form. */
  @SuppressWarnings("deprecation")
  private static ByteBuffer bytes(org.apache.parquet.bytes.BytesInput input) throws IOException {
    return input.toByteBuffer().slice().order(ByteOrder.LITTLE_ENDIAN);
  }

  private static IOException foreign() {
    return new IOException("its pages are not as Spindrift writes them");
  }

  /** NaN for null. */
  double[] numbers() throws IOException {
    double[] values = new double[rows];
    double[] known =
        dictionary == null
            ? new double[0]
            : plain(bytes(dictionary.getBytes()), dictionary.getDictionarySize());
    int count = present();
    double[] packed = isPlain ? plain(data, count) : count == rows ? values : new double[count];
    if (!isPlain) {
      runs((from, to, index) -> Arrays.fill(packed, from, to, known[index]));
    }
    if (count == rows) {
      return packed;
    }
    Arrays.fill(values, Double.NaN);
    spread(packed, values);
    return values;
  }

  @Nullable String[] texts() throws IOException {
    @Nullable String[] values = new String[rows];
    if (dictionary != null) {
      ByteBuffer bytes = bytes(dictionary.getBytes());
      String[] words = new String[dictionary.getDictionarySize()];
      for (int k = 0; k < words.length; k++) {
        byte[] word = new byte[bytes.getInt()];
        bytes.get(word);
        words[k] = new String(word, UTF_8);
      }
      String[] packed = new String[present()];
      runs((from, to, index) -> Arrays.fill(packed, from, to, words[index]));
      spread(packed, values);
    }
    return values;
  }

  private double[] plain(ByteBuffer bytes, int count) {
    double[] values = new double[count];
    switch (type) {
      case DOUBLE -> bytes.asDoubleBuffer().get(values);
      case INT32 -> {
        int[] whole = new int[count];
        bytes.asIntBuffer().get(whole);
        Arrays.setAll(values, i -> whole[i]);
      }
      case INT64 -> Arrays.setAll(values, i -> (double) bytes.getLong(8 * i));
      default -> Arrays.setAll(values, i -> (bytes.get(i >> 3) >> (i & 7)) & 1);
    }
    return values;
  }

  @FunctionalInterface
  private interface Run {
    void take(int from, int to, int value);
  }

  private void runs(Run run) throws IOException {
    runs(data.slice(1, data.limit() - 1), data.get(0), run);
  }

  private static void runs(ByteBuffer bytes, int width, Run run) throws IOException {
    for (int from = 0; bytes.hasRemaining(); ) {
      int header = 0;
      for (int shift = 0, next = -1; next < 0; shift += 7) {
        next = bytes.get();
        header |= (next & 0x7f) << shift;
      }
      if ((header & 1) != 0) {
        throw foreign();
      }
      int value = 0;
      for (int bit = 0; bit < width; bit += 8) {
        value |= (bytes.get() & 0xff) << bit;
      }
      run.take(from, from + (header >>> 1), value);
      from += header >>> 1;
    }
  }

  private int present() throws IOException {
    int[] count = {0};
    runs(levels.slice(), 1, (from, to, level) -> count[0] += level * (to - from));
    return count[0];
  }

  /** Copies the cells that are not null to their rows. */
  private void spread(Object packed, Object values) throws IOException {
    int[] next = {0};
    runs(
        levels.slice(),
        1,
        (from, to, level) -> {
          System.arraycopy(packed, next[0], values, from, level * (to - from));
          next[0] += level * (to - from);
        });
  }
}
