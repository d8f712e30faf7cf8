package org.spindrift.report;

import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.spindrift.io.CompletedResult;
import org.spindrift.io.parquet.RowGroup;
import org.spindrift.io.parquet.RowGroupStatistics;

/** Streams the rows of chosen runs out of a result's tables. */
final class RunTables {
  /** Short slices get their loops compiled sooner. */
  private static final int MOST_ROWS = 128;

  /** Takes consecutive rows of one run. */
  @FunctionalInterface
  interface Slices {
    void take(MethodKey run, RowGroup group, int from, int to);
  }

  final CompletedResult result;

  /** The column that places a row in time. */
  final String clock;

  final boolean isGrouped;

  RunTables(CompletedResult result) {
    this.result = result;
    List<String> columns = result.table("divergences").columns();
    clock = columns.contains("timestamp") ? "timestamp" : "time";
    isGrouped = columns.contains("group_name");
  }

  boolean has(String table) {
    return result.manifest().tables().containsKey(table);
  }

  boolean isDated() {
    return clock.equals("timestamp");
  }

  Figure.Axis timeAxis() {
    return isDated()
        ? new Figure.Axis("date (UTC)", "date", List.of())
        : Figure.Axis.linear("model time");
  }

  /** The columns are parted by spaces. A table without methods gives runs with an empty one. */
  void scan(
      String table,
      String columns,
      Collection<MethodKey> runs,
      Predicate<RowGroupStatistics> wanted,
      Slices slices) {
    if (!has(table) || runs.isEmpty()) {
      return;
    }
    Set<MethodKey> chosen = Set.copyOf(runs);
    boolean hasMethod = !runs.iterator().next().method().isEmpty();
    String all = (hasMethod ? "experiment method " : "experiment ") + columns;
    result
        .table(table)
        .scan(
            Stream.of(all.split(" ", -1)).distinct().toList(),
            extent ->
                wanted.test(extent)
                    && chosen.stream()
                        .anyMatch(run -> extent.mayHold("experiment", run.experiment())),
            group -> {
              double[] experiments = group.numbers("experiment");
              @Nullable String[] methods =
                  hasMethod ? group.texts("method") : new String[group.rows()];
              for (int from = 0, to; from < group.rows(); from = to) {
                to = end(experiments, methods, from);
                MethodKey run =
                    new MethodKey((int) experiments[from], Objects.toString(methods[from], ""));
                if (chosen.contains(run)) {
                  slices.take(run, group, from, to);
                }
              }
            });
  }

  /** Equal texts of a row group are one object, its dictionary's. */
  @SuppressWarnings("ReferenceEquality")
  private static int end(double[] experiments, @Nullable String[] methods, int from) {
    int most = Math.min(experiments.length, from + MOST_ROWS);
    int to = from + 1;
    while (to < most && experiments[to] == experiments[from] && methods[to] == methods[from]) {
      to++;
    }
    return to;
  }

  /** As {@link #scan}, for the first trajectory alone. */
  void scanFirst(
      String table,
      String columns,
      Collection<MethodKey> runs,
      Predicate<RowGroupStatistics> wanted,
      Slices slices) {
    scan(
        table,
        "trajectory " + columns,
        runs,
        extent -> extent.mayHold("trajectory", 0) && wanted.test(extent),
        (run, group, from, to) -> {
          double[] trajectories = group.numbers("trajectory");
          for (int start = from, end; start < to; start = end + 1) {
            end = start;
            while (end < to && trajectories[end] == 0) {
              end++;
            }
            if (end > start) {
              slices.take(run, group, start, end);
            }
          }
        });
  }
}
