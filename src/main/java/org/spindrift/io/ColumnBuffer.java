package org.spindrift.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.bytes.BytesUtils;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.page.DictionaryPage;
import org.apache.parquet.column.statistics.Statistics;
import org.apache.parquet.hadoop.ParquetFileWriter;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.io.api.Binary;
import org.jspecify.annotations.Nullable;

/**
 * One column of a row group, which becomes one Parquet page. Parquet's own row writer takes several
 * times as long, and as long again to warm up.
 */
final class ColumnBuffer {
  private final Table.Type type;
  private final List<String> words = new ArrayList<>();
  private final Map<String, Integer> wordNumbers = new HashMap<>();

  /** The cells that are not null: numbers as their bits, flags as 0 or 1, texts by their number. */
  private long[] values = new long[512];

  private int count;
  private final BitSet nulls = new BitSet();
  private int rows;

  ColumnBuffer(Table.Type type) {
    this.type = type;
  }

  void add(@Nullable Object cell) {
    if (cell instanceof Double number) {
      add(number.doubleValue());
    } else if (cell == null) {
      nulls.set(rows++);
    } else if (type == Table.Type.NUMBER) {
      add(((Number) cell).doubleValue());
    } else if (cell instanceof String text) {
      Integer known = wordNumbers.get(text);
      if (known == null) {
        wordNumbers.put(text, words.size());
        words.add(text);
      }
      append(known == null ? words.size() - 1 : known);
    } else {
      append(cell instanceof Boolean flag ? (flag ? 1 : 0) : ((Number) cell).longValue());
    }
  }

  void add(double number) {
    if (Double.isNaN(number)) {
      nulls.set(rows++);
    } else {
      append(Double.doubleToRawLongBits(number));
    }
  }

  void append(long value) {
    if (count == values.length) {
      values = Arrays.copyOf(values, 8 * count);
    }
    values[count++] = value;
    rows++;
  }

  /**
   * Writes the column and empties it. Parquet 1.13, which Spark 3.5 ships, has only these forms.
   */
  @SuppressWarnings("deprecation")
  void flush(ParquetFileWriter file, ColumnDescriptor column) throws IOException {
    file.startColumn(column, rows, CompressionCodecName.UNCOMPRESSED);
    Encoding encoding = Encoding.PLAIN_DICTIONARY;
    BytesInput data;
    if (type == Table.Type.TEXT && count > 0) {
      file.writeDictionaryPage(new DictionaryPage(plainWords(), words.size(), encoding));
      data = indices(values, words.size());
    } else if (type != Table.Type.FLAG && count > 8 * runs()) {
      data = writeRuns(file);
    } else {
      encoding = Encoding.PLAIN;
      data = plain(values, count);
    }
    BytesInput levels = levels();
    BytesInput page = BytesInput.concat(BytesInput.fromInt((int) levels.size()), levels, data);
    file.writeDataPage(
        rows,
        (int) page.size(),
        page,
        statistics(column),
        rows,
        Encoding.RLE,
        Encoding.RLE,
        encoding);
    file.endColumn();
    count = 0;
    rows = 0;
    nulls.clear();
    words.clear();
    wordNumbers.clear();
  }

  private int runs() {
    int runs = 1;
    for (int i = 1; i < count; i++) {
      runs += values[i] == values[i - 1] ? 0 : 1;
    }
    return runs;
  }

  /** Keys come in long runs, which a dictionary turns into a few bytes. */
  @SuppressWarnings("deprecation")
  private BytesInput writeRuns(ParquetFileWriter file) throws IOException {
    Map<Long, Integer> numbers = new LinkedHashMap<>();
    long[] indices = new long[count];
    for (int from = 0, to; from < count; from = to) {
      to = endOfRun(values, from);
      numbers.putIfAbsent(values[from], numbers.size());
      Arrays.fill(indices, from, to, requireNonNull(numbers.get(values[from])));
    }
    long[] distinct = numbers.keySet().stream().mapToLong(Long::longValue).toArray();
    file.writeDictionaryPage(
        new DictionaryPage(
            plain(distinct, distinct.length), distinct.length, Encoding.PLAIN_DICTIONARY));
    return indices(indices, distinct.length);
  }

  private int endOfRun(long[] of, int from) {
    int to = from + 1;
    while (to < count && of[to] == of[from]) {
      to++;
    }
    return to;
  }

  private BytesInput indices(long[] indices, int size) throws IOException {
    int width = Math.max(1, BytesUtils.getWidthFromMaxInt(size - 1));
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.write(width);
    for (int from = 0, to; from < count; from = to) {
      to = endOfRun(indices, from);
      writeRun(out, to - from, (int) indices[from], width);
    }
    return BytesInput.from(out);
  }

  private BytesInput levels() throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    for (int from = 0, to; from < rows; from = to) {
      boolean isNull = nulls.get(from);
      to = isNull ? nulls.nextClearBit(from) : nulls.nextSetBit(from);
      to = to < 0 ? rows : to;
      writeRun(out, to - from, isNull ? 0 : 1, 1);
    }
    return BytesInput.from(out);
  }

  /** A repeated run of Parquet's run-length and bit-packing hybrid. */
  private static void writeRun(OutputStream out, int length, int value, int width)
      throws IOException {
    BytesUtils.writeUnsignedVarInt(length << 1, out);
    BytesUtils.writeIntLittleEndianPaddedOnBitWidth(out, value, width);
  }

  private BytesInput plainWords() {
    return BytesInput.concat(
        words.stream()
            .map(word -> word.getBytes(UTF_8))
            .map(
                bytes ->
                    BytesInput.concat(BytesInput.fromInt(bytes.length), BytesInput.from(bytes)))
            .toList());
  }

  private BytesInput plain(long[] of, int length) {
    if (type == Table.Type.FLAG) {
      byte[] bits = new byte[(length + 7) / 8];
      for (int i = 0; i < length; i++) {
        bits[i >> 3] |= (byte) (of[i] << (i & 7));
      }
      return BytesInput.from(bits);
    }
    boolean isShort = type == Table.Type.INTEGER;
    ByteBuffer bytes =
        ByteBuffer.allocate(length * (isShort ? 4 : 8)).order(ByteOrder.LITTLE_ENDIAN);
    if (isShort) {
      int[] ints = new int[length];
      for (int i = 0; i < length; i++) {
        ints[i] = (int) of[i];
      }
      bytes.asIntBuffer().put(ints);
    } else {
      bytes.asLongBuffer().put(of, 0, length);
    }
    return BytesInput.from(bytes.array());
  }

  /**
   * Readers skip row groups by these. A double's bits sort as it does once a negative's are
   * flipped.
   */
  private Statistics<?> statistics(ColumnDescriptor column) {
    Statistics<?> statistics = Statistics.createStats(column.getPrimitiveType());
    statistics.incrementNumNulls(rows - count);
    long flip = type == Table.Type.NUMBER ? Long.MAX_VALUE : 0;
    long least = Long.MAX_VALUE;
    long most = Long.MIN_VALUE;
    for (int i = 0; i < count; i++) {
      long order = values[i] ^ (values[i] >> 63 & flip);
      least = Math.min(least, order);
      most = Math.max(most, order);
    }
    for (long extreme : count == 0 ? new long[0] : new long[] {least, most}) {
      switch (type) {
        case INTEGER -> statistics.updateStats((int) extreme);
        case LONG, TIMESTAMP -> statistics.updateStats(extreme);
        case NUMBER -> statistics.updateStats(Cells.numberOf(extreme));
        case FLAG -> statistics.updateStats(extreme == 1);
        case TEXT -> words.forEach(word -> statistics.updateStats(Binary.fromString(word)));
      }
    }
    return statistics;
  }
}
