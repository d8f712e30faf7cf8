package org.spindrift.io.parquet;

import java.io.IOException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.schema.PrimitiveType;
import org.jspecify.annotations.Nullable;
import org.spindrift.io.files.Location;
import org.spindrift.io.files.StorageException;
import org.spindrift.settings.InputException;

/** Reads a result table back from its Parquet files, by rows or by columns. */
public record TableReader(List<Location> files) {
  public List<String> columns() {
    try (ParquetFile parquet = open(files.get(0))) {
      return parquet.columnNames();
    }
  }

  public long count() {
    long rows = 0;
    for (Location file : files) {
      try (ParquetFile parquet = open(file)) {
        rows += parquet.rowGroups().stream().mapToLong(BlockMetaData::getRowCount).sum();
      }
    }
    return rows;
  }

  /** The first rows, up to {@code limit}. */
  public List<List<@Nullable Object>> head(int limit) {
    List<List<@Nullable Object>> rows = new ArrayList<>();
    scan(row -> rows.add(row) && rows.size() < limit);
    return rows;
  }

  /** Passes rows to {@code wantsMore} until it returns false. */
  public void scan(Predicate<List<@Nullable Object>> wantsMore) {
    for (Location file : files) {
      try (ParquetFile parquet = open(file)) {
        if (!guarded(file, () -> scan(parquet, wantsMore))) {
          return;
        }
      }
    }
  }

  private static boolean scan(ParquetFile parquet, Predicate<List<@Nullable Object>> wantsMore)
      throws IOException {
    for (var columns = parquet.nextRow(); columns != null; columns = parquet.nextRow()) {
      List<@Nullable Object> row = new ArrayList<>();
      for (ColumnReader column : columns) {
        row.add(column.getCurrentDefinitionLevel() == 0 ? null : cell(column));
        column.consume();
      }
      if (!wantsMore.test(row)) {
        return false;
      }
    }
    return true;
  }

  /** Passes on all rows of some columns, a row group at a time. No other column is read. */
  public void scan(List<String> columns, Consumer<RowGroup> consumer) {
    scan(columns, statistics -> true, consumer);
  }

  /** The same, but skips the row groups whose statistics fail the test. */
  public void scan(
      List<String> columns, Predicate<RowGroupStatistics> wanted, Consumer<RowGroup> consumer) {
    for (Location file : files) {
      try (ParquetFile parquet = open(file)) {
        parquet.select(columns.stream().map(parquet.schema()::getType).toList());
        for (int i = 0; i < parquet.rowGroups().size(); i++) {
          int group = i;
          if (wanted.test(new RowGroupStatistics(parquet.rowGroups().get(group)))) {
            // The consumer runs outside the guard, so that its failures are not blamed on the file.
            consumer.accept(guarded(file, () -> new RowGroup(parquet, group)));
          }
        }
      }
    }
  }

  private static Object cell(ColumnReader column) {
    PrimitiveType type = column.getDescriptor().getPrimitiveType();
    return switch (type.getPrimitiveTypeName()) {
      case INT32 -> column.getInteger();
      case INT64 ->
          type.getLogicalTypeAnnotation() == null
              ? column.getLong()
              : Instant.EPOCH.plus(column.getLong(), ChronoUnit.MICROS);
      case DOUBLE -> column.getDouble();
      case BOOLEAN -> column.getBoolean();
      default -> column.getBinary().toStringUsingUTF8();
    };
  }

  private static ParquetFile open(Location file) {
    String missing = " is missing; run the experiment again with --overwrite";
    long length = file.status().orElseThrow(() -> new InputException(file + missing)).getLen();
    return guarded(file, () -> new ParquetFile(file, length));
  }

  /** Parquet reports a damaged file by any kind of exception. */
  private static <R> R guarded(Location file, Callable<R> read) {
    try {
      return read.call();
    } catch (StorageException e) {
      throw e;
    } catch (Exception e) {
      throw new StorageException("read", file, e);
    }
  }
}
