package org.spindrift.io.parquet;

import java.io.IOException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.convert.GroupRecordConverter;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.io.ColumnIOFactory;
import org.apache.parquet.io.RecordReader;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType;
import org.jspecify.annotations.Nullable;
import org.spindrift.io.files.Location;
import org.spindrift.io.files.StorageException;
import org.spindrift.settings.InputException;

/** Reads a result table back from its Parquet files, by rows or by columns. */
public record TableReader(List<Location> files) {
  public List<String> columns() {
    return read(
        files.get(0),
        reader ->
            reader.getFileMetaData().getSchema().getFields().stream()
                .map(field -> field.getName())
                .toList());
  }

  public long count() {
    return files.stream().mapToLong(file -> read(file, ParquetFileReader::getRecordCount)).sum();
  }

  /** Hands over rows for as long as {@code wantsMore} answers true. */
  public void scan(Predicate<List<@Nullable Object>> wantsMore) {
    for (Location file : files) {
      if (!read(file, reader -> scan(reader, wantsMore))) {
        return;
      }
    }
  }

  private static boolean scan(ParquetFileReader reader, Predicate<List<@Nullable Object>> wantsMore)
      throws IOException {
    MessageType schema = reader.getFileMetaData().getSchema();
    for (PageReadStore pages = reader.readNextRowGroup();
        pages != null;
        pages = reader.readNextRowGroup()) {
      RecordReader<Group> rows =
          new ColumnIOFactory()
              .getColumnIO(schema)
              .getRecordReader(pages, new GroupRecordConverter(schema));
      for (long i = 0; i < pages.getRowCount(); i++) {
        Group group = rows.read();
        List<@Nullable Object> row = new ArrayList<>();
        for (int column = 0; column < schema.getFieldCount(); column++) {
          row.add(group.getFieldRepetitionCount(column) == 0 ? null : cell(group, column));
        }
        if (!wantsMore.test(row)) {
          return false;
        }
      }
    }
    return true;
  }

  /** Hands over all rows of some columns, a row group at a time. The other columns are not read. */
  public void scan(List<String> columns, Consumer<RowGroup> consumer) {
    scan(columns, extent -> true, consumer);
  }

  /** The same, for the row groups that are wanted. */
  public void scan(
      List<String> columns, Predicate<RowGroupStatistics> wanted, Consumer<RowGroup> consumer) {
    for (Location file : files) {
      try (ParquetFileReader reader = open(file)) {
        MessageType all = reader.getFileMetaData().getSchema();
        MessageType chosen =
            new MessageType(all.getName(), columns.stream().map(all::getType).toList());
        reader.setRequestedSchema(chosen);
        for (int group = 0; group < reader.getRowGroups().size(); group++) {
          if (!wanted.test(new RowGroupStatistics(reader.getRowGroups().get(group)))) {
            reader.skipNextRowGroup();
            continue;
          }
          // Outside the guard, so that the consumer's failures are not taken for the file's.
          consumer.accept(guarded(file, () -> new RowGroup(reader.readNextRowGroup(), chosen)));
        }
      } catch (IOException e) {
        throw new StorageException("read", file, e);
      }
    }
  }

  /** The first rows, up to {@code most}. */
  public List<List<@Nullable Object>> head(int most) {
    List<List<@Nullable Object>> rows = new ArrayList<>();
    scan(row -> rows.add(row) && rows.size() < most);
    return rows;
  }

  private static Object cell(Group group, int column) {
    PrimitiveType type = group.getType().getType(column).asPrimitiveType();
    return switch (type.getPrimitiveTypeName()) {
      case INT32 -> group.getInteger(column, 0);
      case INT64 ->
          type.getLogicalTypeAnnotation() == null
              ? group.getLong(column, 0)
              : Instant.EPOCH.plus(group.getLong(column, 0), ChronoUnit.MICROS);
      case DOUBLE -> group.getDouble(column, 0);
      case BOOLEAN -> group.getBoolean(column, 0);
      default -> group.getString(column, 0);
    };
  }

  @FunctionalInterface
  private interface Reading<R> {
    R from(ParquetFileReader reader) throws IOException;
  }

  private static <R> R read(Location file, Reading<R> reading) {
    try (ParquetFileReader reader = open(file)) {
      return guarded(file, () -> reading.from(reader));
    } catch (IOException e) {
      throw new StorageException("read", file, e);
    }
  }

  private static ParquetFileReader open(Location file) {
    long length =
        file.status()
            .orElseThrow(
                () ->
                    new InputException(
                        file + " is missing; run the experiment again with --overwrite"))
            .getLen();
    return guarded(file, new ParquetInput(file, length)::open);
  }

  @FunctionalInterface
  private interface Step<R> {
    R run() throws IOException;
  }

  private static <R> R guarded(Location file, Step<R> step) {
    try {
      return step.run();
    } catch (StorageException e) {
      throw e;
    } catch (IOException | RuntimeException e) {
      throw new StorageException("read", file, e);
    }
  }
}
