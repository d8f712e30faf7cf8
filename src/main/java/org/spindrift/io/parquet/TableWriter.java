package org.spindrift.io.parquet;

import static org.apache.parquet.schema.LogicalTypeAnnotation.stringType;
import static org.apache.parquet.schema.LogicalTypeAnnotation.timestampType;

import java.io.IOException;
import java.util.Arrays;
import java.util.Map;
import org.apache.parquet.hadoop.ParquetFileWriter;
import org.apache.parquet.hadoop.ParquetFileWriter.Mode;
import org.apache.parquet.io.OutputFile;
import org.apache.parquet.io.PositionOutputStream;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimeUnit;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;
import org.apache.parquet.schema.Types;
import org.jspecify.annotations.Nullable;
import org.spindrift.io.files.FileOutput;
import org.spindrift.io.files.Location;
import org.spindrift.io.files.StorageException;

/**
 * Writes one Parquet file of a table. Pages are not compressed: keys shrink to nothing in their
 * dictionaries, and computed doubles do not compress.
 */
public final class TableWriter implements AutoCloseable {
  private static final int ROWS_PER_GROUP = 1 << 15;

  private final Location file;
  private final FileOutput out;
  private final MessageType schema;
  private final ColumnBuffer[] columns;
  private final ParquetFileWriter writer;
  private int rows;
  private int nextColumn;

  // Parquet 1.13, which Spark 3.5 ships, lacks the constructor that replaces this one.
  @SuppressWarnings("deprecation")
  public TableWriter(TableSchema table, Location file) {
    this.file = file;
    schema =
        new MessageType(table.name(), table.columns().stream().map(TableWriter::field).toList());
    columns = new ColumnBuffer[table.columns().size()];
    Arrays.setAll(columns, i -> new ColumnBuffer(table.columns().get(i).type()));
    out = file.create();
    Output output = new Output(out);
    writer =
        file.attempt(
            "write", () -> new ParquetFileWriter(output, schema, Mode.CREATE, Long.MAX_VALUE, 0));
    file.perform("write", writer::start);
  }

  /** Adds cells in the order of the columns. A row ends with its last column, and NaN is null. */
  public TableWriter add(@Nullable Object... cells) {
    for (Object cell : cells) {
      put(cell);
    }
    return this;
  }

  public TableWriter put(@Nullable Object cell) {
    columns[nextColumn].add(cell);
    return advance();
  }

  public TableWriter put(double number) {
    columns[nextColumn].add(number);
    return advance();
  }

  /** For a column of whole numbers. */
  public TableWriter put(int number) {
    columns[nextColumn].append(number);
    return advance();
  }

  private TableWriter advance() {
    if (++nextColumn == columns.length) {
      nextColumn = 0;
      if (++rows == ROWS_PER_GROUP) {
        file.perform("write", this::flush);
      }
    }
    return this;
  }

  private void flush() throws IOException {
    writer.startBlock(rows);
    rows = 0;
    for (int i = 0; i < columns.length; i++) {
      columns[i].flush(writer, schema.getColumns().get(i));
    }
    writer.endBlock();
  }

  @Override
  public void close() {
    try (out) {
      if (rows > 0) {
        flush();
      }
      writer.end(Map.of());
    } catch (IOException e) {
      throw new StorageException("write", file, e);
    }
  }

  private static Type field(TableSchema.Column column) {
    String name = column.name();
    return switch (column.type()) {
      case INTEGER -> Types.optional(PrimitiveTypeName.INT32).named(name);
      case LONG -> Types.optional(PrimitiveTypeName.INT64).named(name);
      case NUMBER -> Types.optional(PrimitiveTypeName.DOUBLE).named(name);
      case FLAG -> Types.optional(PrimitiveTypeName.BOOLEAN).named(name);
      case TEXT -> Types.optional(PrimitiveTypeName.BINARY).as(stringType()).named(name);
      case TIMESTAMP ->
          Types.optional(PrimitiveTypeName.INT64)
              .as(timestampType(true, TimeUnit.MICROS))
              .named(name);
    };
  }

  private record Output(FileOutput out) implements OutputFile {
    @Override
    public PositionOutputStream create(long blockSize) {
      return out;
    }

    @Override
    public PositionOutputStream createOrOverwrite(long blockSize) {
      return out;
    }

    @Override
    public boolean supportsBlockSize() {
      return false;
    }

    @Override
    public long defaultBlockSize() {
      return 0;
    }
  }
}
