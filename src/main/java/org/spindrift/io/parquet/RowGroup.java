package org.spindrift.io.parquet;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.apache.parquet.bytes.ByteBufferInputStream;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.Dictionary;
import org.apache.parquet.column.page.DataPageV1;
import org.apache.parquet.column.page.DictionaryPage;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.column.page.PageReader;
import org.apache.parquet.column.values.rle.RunLengthBitPackingHybridDecoder;
import org.apache.parquet.hadoop.metadata.ColumnChunkMetaData;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.jspecify.annotations.Nullable;

/**
 * Some columns of consecutive rows of a result table, with an array for each column.
 *
 * <p>It fills the arrays a page at a time, since Parquet's {@code ColumnReader} makes several calls
 * for each cell, and with it the report of a million cycles takes 2.4 times as long.
 */
public final class RowGroup {
  private final int rows;
  private final Map<String, double[]> numbers = new HashMap<>();
  private final Map<String, @Nullable String[]> texts = new HashMap<>();

  RowGroup(ParquetFile parquet, int rowGroup) throws IOException {
    PageReadStore pages = parquet.pages(rowGroup);

    rows = Math.toIntExact(pages.getRowCount());
    for (ColumnChunkMetaData chunk : parquet.rowGroups().get(rowGroup).getColumns()) {
      if (parquet.selected().containsPath(chunk.getPath().toArray())) {
        ColumnDescriptor column =
            parquet.selected().getColumnDescription(chunk.getPath().toArray());
        read(column, pages.getPageReader(column), rows - (int) chunk.getStatistics().getNumNulls());
      }
    }
  }

  /** Reads the one page that {@link ColumnBuffer} writes, with {@code count} non-null cells. */
  private void read(ColumnDescriptor column, PageReader pages, int count) throws IOException {
    DictionaryPage dictionary = pages.readDictionaryPage();
    if (!(pages.readPage() instanceof DataPageV1 page) || page.getValueCount() != rows) {
      throw new IOException("its pages are not as Spindrift writes them");
    }
    ByteBuffer bytes = littleEndian(page.getBytes());
    int levelBytes = bytes.getInt();
    ByteBuffer levels = bytes.slice(Integer.BYTES, levelBytes);
    bytes.position(Integer.BYTES + levelBytes);
    String name = column.getPath()[0];
    PrimitiveTypeName type = column.getPrimitiveType().getPrimitiveTypeName();
    int size = dictionary == null ? count : dictionary.getDictionarySize();
    if (type == PrimitiveTypeName.BINARY) {
      @Nullable String[] cells = new String[rows];
      if (dictionary != null) {
        Dictionary entries = dictionary.getEncoding().initDictionary(column, dictionary);
        String[] words = new String[size];
        Arrays.setAll(words, i -> entries.decodeToBinary(i).toStringUsingUTF8());
        int[] indices = indices(levels, count, size, bytes);
        for (int row = 0; row < rows; row++) {
          cells[row] = indices[row] < 0 ? null : words[indices[row]];
        }
      }
      texts.put(name, cells);
    } else if (dictionary == null && count == rows) {
      numbers.put(name, plain(type, bytes, count));
    } else {
      double[] values =
          plain(type, dictionary == null ? bytes : littleEndian(dictionary.getBytes()), size);
      int[] indices = indices(levels, count, size, dictionary == null ? null : bytes);
      double[] cells = new double[rows];
      for (int row = 0; row < rows; row++) {
        cells[row] = indices[row] < 0 ? Double.NaN : values[indices[row]];
      }
      numbers.put(name, cells);
    }
  }

  /**
   * For each row, its index among {@code size} values, or −1 for null. Without dictionary {@code
   * codes}, the values are in the order of their rows.
   */
  private int[] indices(ByteBuffer levels, int count, int size, @Nullable ByteBuffer codes)
      throws IOException {
    int[] indices = new int[rows];
    if (count == 0 || (count == rows && size == 1)) {
      Arrays.fill(indices, size - 1);
      return indices;
    }
    RunLengthBitPackingHybridDecoder isPresent = decoder(1, levels);
    RunLengthBitPackingHybridDecoder code = codes == null ? null : decoder(codes.get(), codes);
    for (int row = 0, next = 0; row < rows; row++) {
      if (count < rows && isPresent.readInt() == 0) {
        indices[row] = -1;
      } else {
        indices[row] = code == null ? next++ : code.readInt();
      }
    }
    return indices;
  }

  private static RunLengthBitPackingHybridDecoder decoder(int bitWidth, ByteBuffer bytes) {
    return new RunLengthBitPackingHybridDecoder(bitWidth, ByteBufferInputStream.wrap(bytes));
  }

  /** Decodes Parquet's PLAIN encoding, from the buffer's position. */
  private static double[] plain(PrimitiveTypeName type, ByteBuffer bytes, int count) {
    double[] values = new double[count];
    int start = bytes.position();
    switch (type) {
      case DOUBLE -> bytes.asDoubleBuffer().get(values);
      case INT32 -> Arrays.setAll(values, i -> bytes.getInt(start + Integer.BYTES * i));
      case INT64 -> Arrays.setAll(values, i -> (double) bytes.getLong(start + Long.BYTES * i));
      default -> Arrays.setAll(values, i -> (bytes.get(start + (i >> 3)) >> (i & 7)) & 1);
    }
    return values;
  }

  // Parquet 1.13, which Spark 3.5 ships, lacks the method that replaces this one.
  @SuppressWarnings("deprecation")
  private static ByteBuffer littleEndian(BytesInput input) throws IOException {
    return input.toByteBuffer().slice().order(ByteOrder.LITTLE_ENDIAN);
  }

  public int rows() {
    return rows;
  }

  /** NaN for null, 0 or 1 for a flag, and microseconds since 1970 for a timestamp. */
  public double[] numbers(String column) {
    return Objects.requireNonNull(numbers.get(column), column);
  }

  public @Nullable String[] texts(String column) {
    return Objects.requireNonNull(texts.get(column), column);
  }
}
