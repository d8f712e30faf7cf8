package org.spindrift.io;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.column.impl.ColumnReadStoreImpl;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.example.data.simple.convert.GroupRecordConverter;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.MessageType;
import org.jspecify.annotations.Nullable;

/** Some columns of consecutive rows of a table, an array for each column. */
public final class RowGroup {
  private final int rows;
  private final Map<String, double[]> numbers = new HashMap<>();
  private final Map<String, @Nullable String[]> texts = new HashMap<>();

  RowGroup(PageReadStore pages, MessageType schema, String writer) {
    rows = Math.toIntExact(pages.getRowCount());
    ColumnReadStoreImpl store =
        new ColumnReadStoreImpl(
            pages, new GroupRecordConverter(schema).getRootConverter(), schema, writer);
    for (ColumnDescriptor column : schema.getColumns()) {
      ColumnReader reader = store.getColumnReader(column);
      String name = column.getPath()[0];
      switch (column.getPrimitiveType().getPrimitiveTypeName()) {
        case INT32 -> numbers.put(name, decode(reader, ColumnReader::getInteger));
        case INT64 -> numbers.put(name, decode(reader, cell -> (double) cell.getLong()));
        case DOUBLE -> numbers.put(name, decode(reader, ColumnReader::getDouble));
        case BOOLEAN -> numbers.put(name, decode(reader, cell -> cell.getBoolean() ? 1 : 0));
        default -> texts.put(name, decodeTexts(reader));
      }
    }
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

  private double[] decode(ColumnReader reader, ToDoubleFunction<ColumnReader> cell) {
    int present = reader.getDescriptor().getMaxDefinitionLevel();
    double[] values = new double[rows];
    for (int row = 0; row < rows; row++) {
      values[row] =
          reader.getCurrentDefinitionLevel() == present ? cell.applyAsDouble(reader) : Double.NaN;
      reader.consume();
    }
    return values;
  }

  /** Texts come in long runs, so each run is decoded once. */
  private @Nullable String[] decodeTexts(ColumnReader reader) {
    int present = reader.getDescriptor().getMaxDefinitionLevel();
    @Nullable String[] values = new String[rows];
    Binary last = Binary.EMPTY;
    String text = "";
    for (int row = 0; row < rows; row++) {
      if (reader.getCurrentDefinitionLevel() == present) {
        Binary bytes = reader.getBinary();
        if (!bytes.equals(last)) {
          last = bytes;
          text = bytes.toStringUsingUTF8();
        }
        values[row] = text;
      }
      reader.consume();
    }
    return values;
  }
}
