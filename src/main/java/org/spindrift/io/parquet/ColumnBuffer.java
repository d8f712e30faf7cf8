package org.spindrift.io.parquet;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.apache.parquet.column.Encoding.RLE;

import java.io.IOException;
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
import org.spindrift.settings.TextValues;

/**
 * One column of a row group, which is written as one Parquet page. It encodes the page itself,
 * since Parquet's column writers take five times as long for a table of states.
 */
final class ColumnBuffer {
  private static final int UNHASHED_TEXTS = 4;

  /** The longest encoded run: five bytes of length and four of value. */
  private static final int MAX_RUN_BYTES = 9;

  private final TableSchema.Type type;
  private final List<String> dictionary = new ArrayList<>();
  private final Map<String, Integer> dictionaryIndices = new HashMap<>();

  /** The non-null cells: doubles as bits, flags as 0 or 1, and texts as dictionary indices. */
  private long[] values = new long[512];

  private int count;
  private int nulls;

  /**
   * A bit for each row. A BitSet checks its invariants at every change, which shows in long tables.
   */
  private long[] nullBits = new long[8];

  private ByteBuffer runs = ByteBuffer.allocate(64);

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
      case TEXT -> append(dictionaryIndex((String) cell));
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

  private void addNull() {
    int row = count + nulls++;
    if (row >> 6 >= nullBits.length) {
      nullBits = Arrays.copyOf(nullBits, 8 * (row >> 6));
    }
    nullBits[row >> 6] |= 1L << row;
  }

  /** Most columns repeat the same few String objects, which are found without hashing. */
  @SuppressWarnings("ReferenceEquality")
  private int dictionaryIndex(String text) {
    for (int k = 0; k < Math.min(UNHASHED_TEXTS, dictionary.size()); k++) {
      if (dictionary.get(k) == text) {
        return k;
      }
    }
    Integer known = dictionaryIndices.putIfAbsent(text, dictionary.size());
    if (known != null) {
      return known;
    }
    dictionary.add(text);
    return dictionary.size() - 1;
  }

  void append(long value) {
    if (count == values.length) {
      values = Arrays.copyOf(values, 8 * count);
    }
    values[count++] = value;
  }

  /** Writes and empties the column. Spark 3.5's Parquet has only the deprecated calls. */
  @SuppressWarnings("deprecation")
  void flush(ParquetFileWriter file, ColumnDescriptor column) throws IOException {
    int rows = count + nulls;
    Statistics<?> statistics = statistics(column);
    file.startColumn(column, rows, CompressionCodecName.UNCOMPRESSED);
    Encoding encoding = Encoding.PLAIN_DICTIONARY;
    BytesInput data;
    if (type == TableSchema.Type.TEXT && count > 0) {
      file.writeDictionaryPage(new DictionaryPage(plainDictionary(), dictionary.size(), encoding));
      data = indices(dictionary.size());
    } else if (type != TableSchema.Type.FLAG && hasLongRuns()) {
      long[] distinct = replaceByIndices();
      BytesInput entries = plain(distinct, distinct.length);
      file.writeDictionaryPage(new DictionaryPage(entries, distinct.length, encoding));
      data = indices(distinct.length);
    } else {
      encoding = Encoding.PLAIN;
      data = plain(values, count);
    }
    BytesInput levels = definitionLevels();
    BytesInput page = BytesInput.concat(BytesInput.fromInt((int) levels.size()), levels, data);
    file.writeDataPage(rows, (int) page.size(), page, statistics, rows, RLE, RLE, encoding);
    file.endColumn();
    count = 0;
    nulls = 0;
    Arrays.fill(nullBits, 0);
    dictionary.clear();
    dictionaryIndices.clear();
  }

  private boolean hasLongRuns() {
    int runs = 1;
    for (int i = 1; i < count && 8 * runs < count; i++) {
      runs += values[i] == values[i - 1] ? 0 : 1;
    }
    return 8 * runs < count;
  }

  /** Key columns come in long runs, which dictionary encoding reduces to a few bytes. */
  private long[] replaceByIndices() {
    Map<Long, Integer> indexOfValue = new LinkedHashMap<>();
    for (int from = 0, to; from < count; from = to) {
      to = endOfRun(from);
      int index = indexOfValue.computeIfAbsent(values[from], any -> indexOfValue.size());
      Arrays.fill(values, from, to, index);
    }
    return indexOfValue.keySet().stream().mapToLong(Long::longValue).toArray();
  }

  private int endOfRun(int from) {
    int to = from + 1;
    while (to < count && values[to] == values[from]) {
      to++;
    }
    return to;
  }

  private BytesInput indices(int size) {
    int width = Math.max(1, BytesUtils.getWidthFromMaxInt(size - 1));
    runs.put((byte) width);
    for (int from = 0, to; from < count; from = to) {
      to = endOfRun(from);
      addRun(to - from, (int) values[from], width);
    }
    return takeRuns();
  }

  private BytesInput definitionLevels() {
    BitSet nullRows = BitSet.valueOf(nullBits);
    for (int from = 0, to; from < count + nulls; from = to) {
      boolean isNull = nullRows.get(from);
      to = isNull ? nullRows.nextClearBit(from) : nullRows.nextSetBit(from);
      to = to < 0 ? count + nulls : to;
      addRun(to - from, isNull ? 0 : 1, 1);
    }
    return takeRuns();
  }

  /** Adds a repeated run of Parquet's RLE/bit-packing hybrid encoding. */
  private void addRun(int length, int value, int width) {
    if (runs.remaining() < MAX_RUN_BYTES) {
      runs = ByteBuffer.allocate(8 * runs.capacity()).put(runs.flip());
    }
    int header = length << 1;
    for (; header >= 0x80; header >>>= 7) {
      runs.put((byte) (header | 0x80));
    }
    runs.put((byte) header);
    for (int bit = 0; bit < width; bit += 8) {
      runs.put((byte) (value >>> bit));
    }
  }

  private BytesInput takeRuns() {
    BytesInput taken = BytesInput.from(runs.flip());
    runs = ByteBuffer.allocate(64);
    return taken;
  }

  private BytesInput plainDictionary() {
    List<BytesInput> parts = new ArrayList<>();
    for (String text : dictionary) {
      byte[] bytes = text.getBytes(UTF_8);
      parts.add(BytesInput.concat(BytesInput.fromInt(bytes.length), BytesInput.from(bytes)));
    }
    return BytesInput.concat(parts);
  }

  private BytesInput plain(long[] array, int length) {
    if (type == TableSchema.Type.FLAG) {
      byte[] bits = new byte[(length + 7) / 8];
      for (int i = 0; i < length; i++) {
        bits[i >> 3] |= (byte) (array[i] << (i & 7));
      }
      return BytesInput.from(bits);
    }
    boolean isInt = type == TableSchema.Type.INTEGER;
    ByteBuffer bytes = ByteBuffer.allocate(length * (isInt ? 4 : 8)).order(ByteOrder.LITTLE_ENDIAN);
    if (isInt) {
      for (int i = 0; i < length; i++) {
        bytes.putInt(Integer.BYTES * i, (int) array[i]);
      }
    } else {
      bytes.asLongBuffer().put(array, 0, length);
    }
    return BytesInput.from(bytes.array());
  }

  /** Readers skip row groups by these. A double's bits sort as it does, if flipped below 0. */
  private Statistics<?> statistics(ColumnDescriptor column) {
    Statistics<?> statistics = Statistics.createStats(column.getPrimitiveType());
    statistics.incrementNumNulls(nulls);
    long flip = type == TableSchema.Type.NUMBER ? Long.MAX_VALUE : 0;
    long min = Long.MAX_VALUE;
    long max = Long.MIN_VALUE;
    for (int i = 0; i < count; i++) {
      long order = values[i] ^ (values[i] >> 63 & flip);
      min = order < min ? order : min;
      max = order > max ? order : max;
    }
    for (long extreme : count == 0 ? new long[0] : new long[] {min, max}) {
      switch (type) {
        case INTEGER -> statistics.updateStats((int) extreme);
        case LONG, TIMESTAMP -> statistics.updateStats(extreme);
        case NUMBER -> statistics.updateStats(TextValues.numberOf(extreme));
        case FLAG -> statistics.updateStats(extreme == 1);
        case TEXT -> dictionary.forEach(text -> statistics.updateStats(Binary.fromString(text)));
      }
    }
    return statistics;
  }
}
