package org.spindrift.io.parquet;

import java.io.IOException;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.HadoopReadOptions;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.column.impl.ColumnReadStoreImpl;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.example.data.simple.convert.GroupRecordConverter;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.hadoop.util.HadoopStreams;
import org.apache.parquet.io.InputFile;
import org.apache.parquet.io.SeekableInputStream;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Type;
import org.jspecify.annotations.Nullable;
import org.spindrift.io.files.Location;

/** An open Parquet file of flat columns: a result table's, or a table of observations. */
public final class ParquetFile implements AutoCloseable {
  private final Location file;
  private final ParquetFileReader reader;
  private MessageType selected;
  private List<ColumnReader> readers = List.of();
  private int rowGroup = -1;
  private long rowsLeft;

  /** Reads the footer. Pages are verified against their checksums, where they have any. */
  public ParquetFile(Location file, long length) throws IOException {
    this.file = file;
    Configuration hadoop = new Configuration(false);
    // On a local disk, vectored reads only add threads and a channel for each file.
    hadoop.setBoolean("parquet.hadoop.vectored.io.enabled", file.localFile().isEmpty());
    var options = HadoopReadOptions.builder(hadoop).usePageChecksumVerification().build();
    reader = ParquetFileReader.open(new LocationInput(file, length), options);
    selected = reader.getFileMetaData().getSchema();
  }

  public MessageType schema() {
    return reader.getFileMetaData().getSchema();
  }

  public List<String> columnNames() {
    return schema().getFields().stream().map(Type::getName).toList();
  }

  /** What the writer stored in the footer under this key. */
  public @Nullable String metadata(String key) {
    return reader.getFileMetaData().getKeyValueMetaData().get(key);
  }

  public List<BlockMetaData> rowGroups() {
    return reader.getRowGroups();
  }

  /** Reads only these columns from now on. */
  public void select(List<Type> columns) {
    selected = new MessageType(schema().getName(), columns);
    reader.setRequestedSchema(selected);
  }

  public MessageType selected() {
    return selected;
  }

  PageReadStore pages(int index) throws IOException {
    return reader.readRowGroup(index);
  }

  /** A reader for each selected column, at the next row, which the caller consumes; or null. */
  public @Nullable List<ColumnReader> nextRow() throws IOException {
    while (rowsLeft == 0) {
      if (++rowGroup >= rowGroups().size()) {
        return null;
      }
      rowsLeft = rowGroups().get(rowGroup).getRowCount();
      if (rowsLeft != 0) {
        var root = new GroupRecordConverter(selected).getRootConverter();
        String writer = reader.getFileMetaData().getCreatedBy();
        var store = new ColumnReadStoreImpl(pages(rowGroup), root, selected, writer);
        readers = selected.getColumns().stream().map(store::getColumnReader).toList();
      }
    }
    rowsLeft--;
    return readers;
  }

  @Override
  public void close() {
    file.perform("read", reader::close);
  }

  private record LocationInput(Location file, long length) implements InputFile {
    @Override
    public long getLength() {
      return length;
    }

    @Override
    public SeekableInputStream newStream() {
      return HadoopStreams.wrap(file.open());
    }

    @Override
    public String toString() {
      return file.name();
    }
  }
}
