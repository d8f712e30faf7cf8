package org.spindrift.io.parquet;

import java.io.IOException;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.HadoopReadOptions;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.util.HadoopStreams;
import org.apache.parquet.io.InputFile;
import org.apache.parquet.io.SeekableInputStream;
import org.spindrift.io.files.Location;

/** A file as the Parquet library takes it. */
public record ParquetInput(Location file, long length) implements InputFile {
  /** Reads the footer. Pages are checked against their checksums, where they have any. */
  public ParquetFileReader open() throws IOException {
    Configuration hadoop = new Configuration(false);
    // On a local disk, asking for several ranges at once only adds threads and a channel to each
    // file.
    hadoop.setBoolean("parquet.hadoop.vectored.io.enabled", file.localFile().isEmpty());
    return ParquetFileReader.open(
        this, HadoopReadOptions.builder(hadoop).usePageChecksumVerification().build());
  }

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
