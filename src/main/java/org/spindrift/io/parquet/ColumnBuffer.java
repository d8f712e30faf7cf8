package org.spindrift.io.parquet;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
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
import org.spindrift.settings.TextValues;

/**
 * One column of a row group, which becomes one Parquet page. Parquet's own row writer takes several
 * times as long, and as long again to warm up.
 */
final class ColumnBuffer {
  private static final int FEW_WORDS = 4;

  /** A run takes at most this many bytes. */
  private static final int RUN_BYTES = 9;

  private final TableSchema.Type type;
  private final List<String> words = new ArrayList<>();
  private final Map<String, Integer> wordNumbers = new HashMap<>();

  /** The cells that are not null: numbers as their bits, flags as 0 or 1, texts by their number. */
  private long[] values = new long[512];

  private int count;
  private int missing;

  /** The rows at which runs of values and of nulls take turns, beginning with values. */
  private int[] turns = new int[8];

  private int turnCount;

  /** How many values there were at the last null, or −1 before the first. */
  private int countAtNull = -1;

  ColumnBuffer(TableSchema.Type type) {
    this.type = type;
  }

  void add(@Nullable Object cell) {
    if (cell == null) {
      addNull();
      return;
    }
    switch (type) {
      case NUMBER -> add(((Number) cell).doubleValue());
      case TEXT -> append(number((String) cell));
      case FLAG -> append((Boolean) cell ? 1 : 0);
      case INTEGER, LONG, TIMESTAMP -> append(((Number) cell).longValue());
    }
  }

  void add(double number) {
    if (Double.isNaN(number)) {
      addNull();
    } else {
      append(Double.doubleToRawLongBits(number));
    }
  }

  /** Most columns hold the same few strings over and over, which need no hashing. */
  @SuppressWarnings("ReferenceEquality")
  private int number(String text) {
    for (int k = 0; k < Math.min(FEW_WORDS, words.size()); k++) {
      if (words.get(k) == text) {
        return k;
      }
    }
    Integer known = wordNumbers.putIfAbsent(text, words.size());
    if (known != null) {
      return known;
    }
    words.add(text);
    return words.size() - 1;
  }

  private void addNull() {
    if (countAtNull != count) {
      turns = turnCount == turns.length ? Arrays.copyOf(turns, 4 * turnCount) : turns;
      turns[turnCount] = count + missing;
      turnCount += 2;
      countAtNull = count;
    }
    missing++;
    turns[turnCount - 1] = count + missing;
  }

  void append(long value) {
    if (count == values.length) {
      values = Arrays.copyOf(values, 8 * count);
    }
    values[count++] = value;
  }

  /**
   * Writes the column and empties it. Parquet 1.13, which Spark 3.5 ships, has only these forms.
   */
  @SuppressWarnings("deprecation")
  void flush(ParquetFileWriter file, ColumnDescriptor column) throws IOException {
    int rows = count + missing;
    file.startColumn(column, rows, CompressionCodecName.UNCOMPRESSED);
    Encoding encoding = Encoding.PLAIN_DICTIONARY;
    BytesInput data;
    if (type == TableSchema.Type.TEXT && count > 0) {
      file.writeDictionaryPage(new DictionaryPage(plainWords(), words.size(), encoding));
      data = indices(values, words.size());
    } else if (type != TableSchema.Type.FLAG && hasLongRuns()) {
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
    missing = 0;
    turnCount = 0;
    countAtNull = -1;
    words.clear();
    wordNumbers.clear();
  }

  private boolean hasLongRuns() {
    int runs = 1;
    for (int i = 1; i < count && 8 * runs < count; i++) {
      runs += values[i] == values[i - 1] ? 0 : 1;
    }
    return 8 * runs < count;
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

  private BytesInput indices(long[] indices, int size) {
    int width = Math.max(1, BytesUtils.getWidthFromMaxInt(size - 1));
    byte[] out = new byte[64];
    out[0] = (byte) width;
    int at = 1;
    for (int from = 0, to; from < count; from = to) {
      to = endOfRun(indices, from);
      out = at + RUN_BYTES > out.length ? Arrays.copyOf(out, 8 * out.length) : out;
      at = writeRun(out, at, to - from, (int) indices[from], width);
    }
    return BytesInput.from(out, 0, at);
  }

  private BytesInput levels() {
    byte[] out = new byte[RUN_BYTES * (turnCount + 1)];
    int at = 0;
    for (int k = 0, from = 0; k <= turnCount; k++) {
      int to = k == turnCount ? count + missing : turns[k];
      at = to == from ? at : writeRun(out, at, to - from, 1 - k % 2, 1);
      from = to;
    }
    return BytesInput.from(out, 0, at);
  }

  /** A repeated run of Parquet's run-length and bit-packing hybrid. Answers where it ends. */
  private static int writeRun(byte[] out, int start, int length, int value, int width) {
    int at = start;
    int header = length << 1;
    for (; header >= 0x80; header >>>= 7) {
      out[at++] = (byte) (header | 0x80);
    }
    out[at++] = (byte) header;
    for (int bit = 0; bit < width; bit += 8) {
      out[at++] = (byte) (value >>> bit);
    }
    return at;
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
    if (type == TableSchema.Type.FLAG) {
      byte[] bits = new byte[(length + 7) / 8];
      for (int i = 0; i < length; i++) {
        bits[i >> 3] |= (byte) (of[i] << (i & 7));
      }
      return BytesInput.from(bits);
    }
    boolean isShort = type == TableSchema.Type.INTEGER;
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
    statistics.incrementNumNulls(missing);
    long flip = type == TableSchema.Type.NUMBER ? Long.MAX_VALUE : 0;
    long least = Long.MAX_VALUE;
    long most = Long.MIN_VALUE;
    for (int i = 0; i < count; i++) {
      long order = values[i] ^ (values[i] >> 63 & flip);
      least = order < least ? order : least;
      most = order > most ? order : most;
    }
    for (long extreme : count == 0 ? new long[0] : new long[] {least, most}) {
      switch (type) {
        case INTEGER -> statistics.updateStats((int) extreme);
        case LONG, TIMESTAMP -> statistics.updateStats(extreme);
        case NUMBER -> statistics.updateStats(TextValues.numberOf(extreme));
        case FLAG -> statistics.updateStats(extreme == 1);
        case TEXT -> words.forEach(word -> statistics.updateStats(Binary.fromString(word)));
      }
    }
    return statistics;
  }
}
