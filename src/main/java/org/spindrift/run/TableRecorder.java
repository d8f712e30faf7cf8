package org.spindrift.run;

import java.io.Serializable;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.spindrift.blocks.Blocks;
import org.spindrift.io.files.StorageException;
import org.spindrift.io.parquet.TableSchema;
import org.spindrift.io.parquet.TableWriter;
import org.spindrift.run.cycle.CycleData;
import org.spindrift.run.store.LedgerEntry;
import org.spindrift.run.store.StagingFolder;

/** The files of one attempt at some runs. A table gets its file with its first row. */
final class TableRecorder implements AutoCloseable {
  private final StagingFolder workshop;
  private final ResultTables tables;
  private final Set<LedgerEntry.TableFile> files;
  private final int[] position;
  private final Map<String, TableWriter> writers = new HashMap<>();

  /** Writes the rows of one block. */
  @FunctionalInterface
  interface Writing<T> extends Serializable {
    void write(TableWriter rows, T block);
  }

  /** Names each new file in {@code files}, and by {@code position} among the table's others. */
  TableRecorder(
      StagingFolder workshop,
      ResultTables tables,
      Set<LedgerEntry.TableFile> files,
      int... position) {
    this.workshop = workshop;
    this.tables = tables;
    this.files = files;
    this.position = position;
  }

  RunRows of(Job job, int trajectory) {
    // Every result has this table, even if its runs all diverge at once.
    rows(ResultTables.CYCLES);
    return new RunRows(this, tables, job, trajectory);
  }

  TableWriter rows(ResultTables.Kind kind) {
    TableWriter rows = writers.get(kind.name());
    return rows == null ? open(tables.table(kind)) : rows;
  }

  TableWriter open(TableSchema table) {
    LedgerEntry.TableFile file = StagingFolder.newFile(table, position);
    files.add(file);
    TableWriter rows = new TableWriter(table, workshop.pending(file));
    writers.put(table.name(), rows);
    return rows;
  }

  /** Blocks on a cluster are written where they are, a file for each partition and cycle. */
  <T> void write(
      ResultTables.Kind kind, Blocks<T> blocks, Job job, CycleData feed, Writing<T> writing) {
    if (blocks.isLocal()) {
      TableWriter rows = rows(kind);
      if (blocks.count() == 1) {
        writing.write(rows, blocks.only());
      } else {
        blocks.collect().forEach(block -> writing.write(rows, block));
      }
      return;
    }
    StagingFolder place = workshop;
    TableSchema table = tables.table(kind);
    int index = job.index();
    int trajectory = feed.trajectory();
    int cycle = feed.cycle();
    files.addAll(
        blocks.mapRanges(
            (first, run) -> {
              LedgerEntry.TableFile file =
                  StagingFolder.newFile(table, index, trajectory, cycle, first);
              try (TableWriter rows = new TableWriter(table, place.pending(file))) {
                run.forEachRemaining(block -> writing.write(rows, block));
              }
              return file;
            }));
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
