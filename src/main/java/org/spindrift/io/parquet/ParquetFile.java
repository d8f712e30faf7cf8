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
import org.spindrift.io.files.Location;

/** An open Parquet file of flat columns: a result table's, or a table of observations. */
public final class ParquetFile implements AutoCloseable {
  private final Location file;
  private final ParquetFileReader reader;

  /** Reads the footer. Pages are verified against their checksums, where they have any. */
  public ParquetFile(Location file, long length) throws IOException {
    this.file = file;
    Configuration hadoop = new Configuration(false);
    // On a local disk, vectored reads only add threads and a channel for each file.
    hadoop.setBoolean("parquet.hadoop.vectored.io.enabled", file.localFile().isEmpty());
    reader =
        ParquetFileReader.open(
            new LocationInput(file, length),
            HadoopReadOptions.builder(hadoop).usePageChecksumVerification().build());
  }

  public MessageType schema() {
    return reader.getFileMetaData().getSchema();
  }

  public List<String> columnNames() {
    return schema().getFields().stream().map(Type::getName).toList();
  }

  public List<BlockMetaData> rowGroups() {
    return reader.getRowGroups();
  }

  /** Reads the pages of the selected columns of a row group that has rows, and no others. */
  PageReadStore pages(int rowGroup, MessageType selected) throws IOException {
    reader.setRequestedSchema(selected);
    return reader.readRowGroup(rowGroup);
  }

  /** A reader for each selected column of a row group that has rows. */
  public List<ColumnReader> columns(int rowGroup, MessageType selected) throws IOException {
    ColumnReadStoreImpl store =
        new ColumnReadStoreImpl(
            pages(rowGroup, selected),
            new GroupRecordConverter(selected).getRootConverter(),
            selected,
            reader.getFileMetaData().getCreatedBy());
    return selected.getColumns().stream().map(store::getColumnReader).toList();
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
