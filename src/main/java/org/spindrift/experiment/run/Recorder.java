package org.spindrift.experiment.run;

import java.io.Serializable;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.spindrift.blocks.Blocks;
import org.spindrift.experiment.loop.Feed;
import org.spindrift.experiment.store.Receipt;
import org.spindrift.experiment.store.Workshop;
import org.spindrift.io.StorageException;
import org.spindrift.io.Table;
import org.spindrift.io.TableWriter;

/** The files of one attempt at some runs. A table gets its file with its first row. */
final class Recorder implements AutoCloseable {
  private final Workshop workshop;
  private final Tables tables;
  private final Set<Receipt.TableFile> files;
  private final int[] position;
  private final Map<String, TableWriter> writers = new HashMap<>();

  /** Writes the rows of one block. */
  @FunctionalInterface
  interface Writing<T> extends Serializable {
    void write(TableWriter rows, T block);
  }

  /** Names each new file in {@code files}, and by {@code position} among the table's others. */
  Recorder(Workshop workshop, Tables tables, Set<Receipt.TableFile> files, int... position) {
    this.workshop = workshop;
    this.tables = tables;
    this.files = files;
    this.position = position;
  }

  RunRows of(Job job, int trajectory) {
    // Every result has this table, even if its runs all diverge at once.
    rows(Tables.CYCLES);
    return new RunRows(this, tables, job, trajectory);
  }

  TableWriter rows(Tables.Kind kind) {
    TableWriter rows = writers.get(kind.name());
    return rows == null ? open(tables.table(kind)) : rows;
  }

  TableWriter open(Table table) {
    Receipt.TableFile file = Workshop.newFile(table, position);
    files.add(file);
    TableWriter rows = new TableWriter(table, workshop.pending(file));
    writers.put(table.name(), rows);
    return rows;
  }

  /** Blocks on a cluster are written where they are, a file for each partition and cycle. */
  <T> void write(Tables.Kind kind, Blocks<T> blocks, Job job, Feed feed, Writing<T> writing) {
    if (blocks.isLocal()) {
      TableWriter rows = rows(kind);
      if (blocks.count() == 1) {
        writing.write(rows, blocks.only());
      } else {
        blocks.collect().forEach(block -> writing.write(rows, block));
      }
      return;
    }
    Workshop place = workshop;
    Table table = tables.table(kind);
    int index = job.index();
    int trajectory = feed.trajectory();
    int cycle = feed.cycle();
    files.addAll(
        blocks.drain(
            (first, run) -> {
              Receipt.TableFile file = Workshop.newFile(table, index, trajectory, cycle, first);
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
