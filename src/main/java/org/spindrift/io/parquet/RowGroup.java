package org.spindrift.io.parquet;

import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.jspecify.annotations.Nullable;

/** Some columns of consecutive rows of a table, an array for each column. */
public final class RowGroup {
  private final int rows;
  private final Map<String, double[]> numbers = new HashMap<>();
  private final Map<String, @Nullable String[]> texts = new HashMap<>();

  RowGroup(PageReadStore pages, MessageType schema) throws IOException {
    rows = Math.toIntExact(pages.getRowCount());
    for (ColumnDescriptor column : schema.getColumns()) {
      PrimitiveTypeName type = column.getPrimitiveType().getPrimitiveTypeName();
      PageDecoder page = new PageDecoder(pages.getPageReader(column), type, rows);
      if (type == PrimitiveTypeName.BINARY) {
        texts.put(column.getPath()[0], page.texts());
      } else {
        numbers.put(column.getPath()[0], page.numbers());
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
}
