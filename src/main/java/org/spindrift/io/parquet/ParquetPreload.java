package org.spindrift.io.parquet;

import java.util.List;

/**
 * Initialises the slowest of Parquet's classes on another core, while the experiment is read. None
 * of them initialises a class that waits for it, so another thread may need them at any time.
 */
public final class ParquetPreload {
  /** The first sets up a JSON mapper, and the second loads some two hundred bit packers. */
  private static final List<String> CLASSES =
      List.of(
          "hadoop.metadata.ParquetMetadata",
          "column.values.bitpacking.Packer",
          "format.PageHeader",
          "format.DataPageHeader",
          "format.DictionaryPageHeader",
          "format.Statistics",
          "format.ColumnIndex",
          "format.OffsetIndex",
          "format.ColumnMetaData",
          "format.ColumnChunk",
          "format.RowGroup",
          "format.SchemaElement",
          "format.FileMetaData");

  private ParquetPreload() {}

  public static void start() {
    Thread thread = new Thread(ParquetPreload::initialise, "parquet-preload");
    thread.setDaemon(true);
    thread.start();
  }

  private static void initialise() {
    try {
      for (String name : CLASSES) {
        Class.forName("org.apache.parquet." + name);
      }
    } catch (ClassNotFoundException | LinkageError e) {
      // The first table to be written reports it, if this version of Parquet needs the class.
    }
  }
}
