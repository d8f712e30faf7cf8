package org.spindrift.report;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.spindrift.io.CompletedResult;
import org.spindrift.io.parquet.RowGroup;
import org.spindrift.io.parquet.RowGroupStatistics;
import org.spindrift.io.parquet.TableReader;
import org.spindrift.report.Figure.Axis;

/** Streams chosen columns of chosen methods out of a result's tables, however large they are. */
final class TableScanner {
  /** Short slices make the consumers' methods hot, so that the JIT compiles them sooner. */
  private static final int MAX_SLICE_ROWS = 128;

  /** The rows {@code from} (inclusive) to {@code to} of a row group, all of one method. */
  record Slice(MethodKey key, RowGroup group, int from, int to) {
    double[] numbers(String column) {
      return group.numbers(column);
    }

    double[][] columns(String... columns) {
      return Stream.of(columns).map(group::numbers).toArray(double[][]::new);
    }

    @Nullable String[] texts(String column) {
      return group.texts(column);
    }

    DoubleStream stream(String column) {
      return Arrays.stream(group.numbers(column), from, to);
    }
  }

  /** "timestamp" if the result's times are dates, and otherwise "time". */
  final String timeColumn;

  /** Whether the trajectories are groups of a data set, each with times of its own. */
  final boolean isGrouped;

  private final CompletedResult result;

  TableScanner(CompletedResult result) {
    this.result = result;
    // Every result has this table, and it is small.
    List<String> columns = result.table("divergences").columns();
    timeColumn = columns.contains("timestamp") ? "timestamp" : "time";
    isGrouped = columns.contains("group_name");
  }

  boolean has(String table) {
    return result.manifest().tables().containsKey(table);
  }

  boolean isDated() {
    return timeColumn.equals("timestamp");
  }

  Axis timeAxis() {
    return isDated() ? new Axis("date (UTC)", "date", List.of()) : Axis.linear("model time");
  }

  void scan(String table, String columns, Collection<MethodKey> keys, Consumer<Slice> consumer) {
    scan(table, columns, keys, range -> true, consumer);
  }

  /**
   * Does nothing if the result lacks the table.
   *
   * @param columns their names, separated by spaces
   * @param wanted which row groups to read; the consumer must still filter their rows
   */
  void scan(
      String table,
      String columns,
      Collection<MethodKey> keys,
      Predicate<RowGroupStatistics> wanted,
      Consumer<Slice> consumer) {
    if (!has(table) || keys.isEmpty()) {
      return;
    }
    Set<MethodKey> chosen = Set.copyOf(keys);
    boolean hasMethod = !keys.iterator().next().method().isEmpty();
    String all = (hasMethod ? "experiment method " : "experiment ") + columns;
    TableReader reader = result.table(table);
    reader.scan(
        Stream.of(all.split(" ", -1)).distinct().toList(),
        range ->
            wanted.test(range)
                && chosen.stream().anyMatch(key -> range.mayHold("experiment", key.experiment())),
        group -> {
          double[] experiments = group.numbers("experiment");
          @Nullable String[] methods = hasMethod ? group.texts("method") : new String[group.rows()];
          for (int from = 0, to; from < group.rows(); from = to) {
            to = sliceEnd(experiments, methods, from);
            MethodKey key =
                new MethodKey((int) experiments[from], Objects.toString(methods[from], ""));
            if (chosen.contains(key)) {
              consumer.accept(new Slice(key, group, from, to));
            }
          }
        });
  }

  /** Equal strings of a row group come from its dictionary, so references can be compared. */
  @SuppressWarnings("ReferenceEquality")
  private static int sliceEnd(double[] experiments, @Nullable String[] methods, int from) {
    int limit = Math.min(experiments.length, from + MAX_SLICE_ROWS);
    int to = from + 1;
    while (to < limit && experiments[to] == experiments[from] && methods[to] == methods[from]) {
      to++;
    }
    return to;
  }

  void scanFirstTrajectory(
      String table,
      String columns,
      Collection<MethodKey> keys,
      Predicate<RowGroupStatistics> wanted,
      Consumer<Slice> consumer) {
    scan(
        table,
        "trajectory " + columns,
        keys,
        range -> range.mayHold("trajectory", 0) && wanted.test(range),
        slice -> {
          double[] trajectories = slice.numbers("trajectory");
          for (int start = slice.from, end; start < slice.to; start = end + 1) {
            end = start;
            while (end < slice.to && trajectories[end] == 0) {
              end++;
            }
            if (end > start) {
              consumer.accept(new Slice(slice.key, slice.group, start, end));
            }
          }
        });
  }
}
