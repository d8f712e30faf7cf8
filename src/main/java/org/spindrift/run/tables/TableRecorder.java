package org.spindrift.run.tables;

import java.io.Serializable;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import org.spindrift.blocks.Blocks;
import org.spindrift.io.files.StorageException;
import org.spindrift.io.parquet.TableSchema;
import org.spindrift.io.parquet.TableWriter;
import org.spindrift.run.cycle.CycleData;
import org.spindrift.run.store.LedgerEntry.TableFile;
import org.spindrift.run.store.StagingFolder;
import org.spindrift.run.tables.ResultTables.Table;

/** The files of one attempt at some runs. A table gets its file with its first row. */
public final class TableRecorder implements AutoCloseable {
  final ResultTables tables;
  private final Set<TableFile> files;
  private final int[] position;
  private final Map<Table, TableWriter> writers = new EnumMap<>(Table.class);

  /** Writes the rows of one block. */
  interface BlockWriter<T> extends BiConsumer<TableWriter, T>, Serializable {}

  /** Names each new file in {@code files}, and by {@code position} among the table's others. */
  public TableRecorder(ResultTables tables, Set<TableFile> files, int... position) {
    this.tables = tables;
    this.files = files;
    this.position = position;
  }

  TableWriter rows(Table table) {
    TableWriter rows = writers.get(table);
    return rows == null ? open(table, List.of()) : rows;
  }

  TableWriter open(Table table, List<TableSchema.Column> swept) {
    TableSchema schema = table.schema(tables.isDated(), tables.isGrouped(), swept);
    TableFile file = StagingFolder.newFile(schema, position);
    files.add(file);
    TableWriter rows = new TableWriter(schema, tables.staging().pending(file));
    writers.put(table, rows);
    return rows;
  }

  /** Blocks on a cluster are written where they are, a file for each partition and cycle. */
  <T> void write(Table table, Blocks<T> blocks, int job, CycleData data, BlockWriter<T> writer) {
    if (blocks.isLocal()) {
      TableWriter rows = rows(table);
      (blocks.count() == 1 ? List.of(blocks.only()) : blocks.collect())
          .forEach(block -> writer.accept(rows, block));
      return;
    }
    ResultTables shared = tables;
    int trajectory = data.trajectory();
    int cycle = data.cycle();
    blocks
        .mapRanges(
            (first, partition) -> {
              Set<TableFile> written = new HashSet<>();
              try (var own = new TableRecorder(shared, written, job, trajectory, cycle, first)) {
                TableWriter rows = own.rows(table);
                partition.forEachRemaining(block -> writer.accept(rows, block));
              }
              return written;
            })
        .forEach(files::addAll);
  }

  /** Closes every file, even if one fails. */
  @Override
  public void close() {
    StorageException failure = null;
    for (TableWriter rows : writers.values()) {
      try {
        rows.close();
      } catch (StorageException e) {
        failure = failure == null ? e : failure;
      }
    }
    if (failure != null) {
      throw failure;
    }
  }
}
