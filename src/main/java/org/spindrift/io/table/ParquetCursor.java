package org.spindrift.io.table;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.hadoop.metadata.ColumnChunkMetaData;
import org.apache.parquet.schema.MessageType;
import org.spindrift.io.files.Location;
import org.spindrift.io.files.StorageException;
import org.spindrift.io.parquet.ParquetFile;
import org.spindrift.settings.InputException;
import org.spindrift.settings.TextValues;

/** The rows of a Parquet file. Only the columns that are asked for are read. */
final class ParquetCursor extends RowCursor {
  private static final long MAX_ROW_GROUP_BYTES = 1L << 31;

  private final Location file;
  private final ParquetFile parquet;
  private final Header header;

  private final List<ParquetColumn> columns = new ArrayList<>();
  private List<ColumnReader> readers = List.of();
  private MessageType selected;
  private int rowGroup = -1;
  private long rowsLeft;

  ParquetCursor(Location file) {
    this.file = file;
    long length = file.length();
    try {
      parquet = new ParquetFile(file, length);
    } catch (IOException | RuntimeException | OutOfMemoryError | StackOverflowError e) {
      throw damaged(e);
    }
    selected = parquet.schema();
    header = new Header(file, 0, parquet.columnNames(), List.of());
    cells = new Cell[header.names().size()];
    Arrays.setAll(cells, i -> new Cell());
  }

  /** Takes errors too: Parquet allocates whatever size a damaged page header states. */
  private RuntimeException damaged(Throwable cause) {
    if (cause instanceof InputException || cause instanceof StorageException) {
      return (RuntimeException) cause;
    }
    return new InputException(
        "%s is a damaged Parquet file, or packed by other than Snappy, gzip, zstd or LZ4 (%s);"
            + " write it again",
        file, TextValues.quoted(String.valueOf(cause.getMessage())));
  }

  @Override
  Header header() {
    return header;
  }

  @Override
  String format() {
    return "Parquet";
  }

  @Override
  void select(BitSet wanted, boolean countsRows) {
    try {
      MessageType all = parquet.schema();
      wanted.stream()
          .forEach(i -> columns.add(new ParquetColumn(all.getType(i), cells[i], header)));
      selected = new MessageType(all.getName(), wanted.stream().mapToObj(all::getType).toList());
      checkFooter();
    } catch (RuntimeException e) {
      throw damaged(e);
    }
  }

  /** Checks the sizes that the footer states, before any page is read. */
  private void checkFooter() {

    long length = file.length();
    double rows = 0;
    for (BlockMetaData block : parquet.rowGroups()) {
      rows += block.getRowCount();
      if (rows > TableLimits.values()) {
        throw header.error("by its footer %s", TableLimits.tooManyValues());
      }
      double unpacked = 0;
      for (ColumnChunkMetaData chunk : block.getColumns()) {
        if (selected.containsPath(chunk.getPath().toArray())) {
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
      if (unpacked > MAX_ROW_GROUP_BYTES) {
        throw header.error(
            "a row group unpacks to more than the limit of 2 GB; write smaller row groups");
      }
    }
  }

  @Override
  boolean next() {
    try {
      while (rowsLeft == 0) {
        if (++rowGroup >= parquet.rowGroups().size()) {
          return false;
        }
        rowsLeft = parquet.rowGroups().get(rowGroup).getRowCount();
        readers = rowsLeft == 0 ? List.of() : parquet.columns(rowGroup, selected);
      }
      for (int i = 0; i < columns.size(); i++) {
        columns.get(i).readNext(readers.get(i));
      }
    } catch (IOException | RuntimeException | OutOfMemoryError | LinkageError e) {
      throw damaged(e);
    }
    rowsLeft--;
    line++;
    return true;
  }

  @Override
  public void close() {
    parquet.close();
  }
}
