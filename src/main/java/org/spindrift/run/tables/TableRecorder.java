package org.spindrift.run.tables;

import java.io.Serializable;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import org.spindrift.blocks.Blocks;
import org.spindrift.blocks.ReductionTree;
import org.spindrift.io.files.StorageException;
import org.spindrift.io.parquet.TableSchema;
import org.spindrift.io.parquet.TableWriter;
import org.spindrift.math.kernel.Vectors;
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

  /** Writes the rows of one block to any tables, and returns its sums. */
  interface BlockSummer<T> extends BiFunction<TableRecorder, T, double[]>, Serializable {}

  private record Range(Set<TableFile> files, ReductionTree<double[]> sums)
      implements Serializable {}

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
    TableSchema schema = tables.schema(table, swept);
    TableFile file = StagingFolder.newFile(schema, position);
    files.add(file);
    TableWriter rows = new TableWriter(schema, tables.staging().pending(file));
    writers.put(table, rows);
    return rows;
  }

  /** Blocks on a cluster are written where they are, a file for each partition and cycle. */
  <T> void write(Table table, Blocks<T> blocks, int job, CycleData data, BlockWriter<T> writer) {
    BlockSummer<T> summer =
        (own, block) -> {
          writer.accept(own.rows(table), block);
          return new double[0];
        };
    writeAndSum(blocks, false, summer, job, data.trajectory(), data.cycle());
  }

  /**
   * Writes and adds up in one pass, with the same bits wherever the blocks are.
   *
   * @param isLarge whether even local blocks are written as they are computed, a file for each
   *     range
   * @param order of these files among their table's others
   */
  <T> double[] writeAndSum(Blocks<T> blocks, boolean isLarge, BlockSummer<T> summer, int... order) {
    Blocks.Merger<double[]> plus = (earlier, later) -> Vectors.plus(earlier, 1, later);
    if (blocks.isLocal() && blocks.count() == 1) {
      return summer.apply(this, blocks.only());
    }
    if (blocks.isLocal() && !isLarge) {
      Iterator<T> all = blocks.collect().iterator();
      return ReductionTree.of(0, all, (i, block) -> summer.apply(this, block), plus).finish(plus);
    }
    ResultTables shared = tables;
    List<Range> ranges =
        blocks.mapRanges(
            (first, range) -> {
              Set<TableFile> written = new HashSet<>();
              int[] place = Arrays.copyOf(order, order.length + 1);
              place[order.length] = first;
              try (var own = new TableRecorder(shared, written, place)) {
                return new Range(
                    written,
                    ReductionTree.of(first, range, (i, block) -> summer.apply(own, block), plus));
              }
            });
    ranges.forEach(range -> files.addAll(range.files));
    return ReductionTree.join(ranges.stream().map(Range::sums).toList(), plus).finish(plus);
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
