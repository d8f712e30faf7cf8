package org.spindrift.io.table;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.apache.parquet.column.impl.ColumnReadStoreImpl;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.example.data.simple.convert.GroupRecordConverter;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.hadoop.metadata.ColumnChunkMetaData;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Type;
import org.spindrift.io.files.Location;
import org.spindrift.io.files.StorageException;
import org.spindrift.io.parquet.ParquetInput;
import org.spindrift.settings.InputException;
import org.spindrift.settings.TextValues;

/** The rows of a Parquet file. Only the columns that are asked for are read. */
final class ParquetCursor implements RowCursor {
  private static final long GROUP_BYTES = 1L << 31;

  private final Location file;
  private final ParquetFileReader reader;
  private final Header header;
  private final Cell[] cells;
  private final List<ParquetColumn> columns = new ArrayList<>();
  private MessageType schema;
  private long left;
  private int row;

  private ParquetCursor(Location file, ParquetFileReader reader) {
    this.file = file;
    this.reader = reader;
    schema = reader.getFileMetaData().getSchema();
    header =
        new Header(
            file.toString(), schema.getFields().stream().map(Type::getName).toList(), List.of());
    cells = new Cell[schema.getFieldCount()];
    Arrays.setAll(cells, i -> new Cell());
  }

  static RowCursor open(Location file) {
    ParquetInput input = new ParquetInput(file, file.length());
    try {
      return new ParquetCursor(file, input.open());
    } catch (IOException | RuntimeException | OutOfMemoryError | StackOverflowError e) {
      throw damaged(file, e);
    }
  }

  /** The library allocates what a page's header claims, and a false claim fails at once. */
  private static RuntimeException damaged(Location file, Throwable cause) {
    if (cause instanceof InputException || cause instanceof StorageException) {
      return (RuntimeException) cause;
    }
    return new InputException(
        "%s is a damaged Parquet file, or packed by other than Snappy, gzip, zstd or LZ4 (%s); write it again"
            .formatted(file, TextValues.quoted(String.valueOf(cause.getMessage()))));
  }

  @Override
  public Header header() {
    return header;
  }

  @Override
  public String format() {
    return "Parquet";
  }

  @Override
  public void select(BitSet wanted, boolean countsRows) {
    try {
      List<Type> fields = wanted.stream().mapToObj(schema::getType).toList();
      wanted.stream()
          .forEach(i -> columns.add(new ParquetColumn(schema.getType(i), cells[i], header)));
      schema = new MessageType(schema.getName(), fields);
      checkClaims();
      reader.setRequestedSchema(schema);
    } catch (RuntimeException e) {
      throw damaged(file, e);
    }
  }

  private void checkClaims() {
    long length = file.length();
    double rows = 0;
    for (BlockMetaData block : reader.getRowGroups()) {
      rows += block.getRowCount();
      if (rows > TableLimits.values()) {
        throw header.error("by its footer " + TableLimits.tooManyValues());
      }
      double unpacked = 0;
      for (ColumnChunkMetaData chunk : block.getColumns()) {
        if (schema.containsPath(chunk.getPath().toArray())) {
          unpacked += chunk.getTotalUncompressedSize();
          if (block.getRowCount() < 0
              || chunk.getValueCount() != block.getRowCount()
              || chunk.getStartingPos() < 0
              || chunk.getTotalSize() < 0
              || chunk.getTotalSize() > length - chunk.getStartingPos()) {
            throw header.error(
                "the footer claims other rows or bytes than the file has; write it again");
          }
        }
      }
      if (unpacked > GROUP_BYTES) {
        throw header.error(
            "a row group unpacks to more than the limit of 2 GB; write smaller row groups");
      }
    }
  }

  @Override
  public boolean next() {
    try {
      while (left == 0) {
        PageReadStore pages = reader.readNextRowGroup();
        if (pages == null) {
          return false;
        }
        ColumnReadStoreImpl store =
            new ColumnReadStoreImpl(
                pages,
                new GroupRecordConverter(schema).getRootConverter(),
                schema,
                reader.getFileMetaData().getCreatedBy());
        for (int i = 0; i < columns.size(); i++) {
          columns.get(i).begin(store.getColumnReader(schema.getColumns().get(i)));
        }
        left = pages.getRowCount();
      }
      for (int i = 0; i < columns.size(); i++) {
        columns.get(i).advance();
      }
    } catch (IOException | RuntimeException | OutOfMemoryError | LinkageError e) {
      throw damaged(file, e);
    }
    left--;
    row++;
    return true;
  }

  @Override
  public Cell cell(int column) {
    return cells[column];
  }

  @Override
  public int line() {
    return row;
  }

  @Override
  public void close() {
    try {
      reader.close();
    } catch (IOException e) {
      throw new StorageException("read", file, e);
    }
  }
}
