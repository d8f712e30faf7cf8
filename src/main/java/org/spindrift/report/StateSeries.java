package org.spindrift.report;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.spindrift.io.parquet.RowGroupStatistics;

/** One component's estimates against time, from the first trajectory of the states table. */
final class StateSeries {
  static final List<String> STAGES = List.of("forecast", "analysis", "smoothed");

  /** Each stage has the channels time, mean, variance and truth. */
  private static final int CHANNELS = 4;

  final CycleBins bins;

  /** The name of the first trajectory's group, if there are groups. */
  String groupName = "";

  private final List<String> stages;

  private StateSeries(List<String> stages, int capacity) {
    this.stages = stages;
    bins = new CycleBins(CHANNELS * stages.size(), capacity);
  }

  /**
   * Reads a series for each method and each of the components, which are in ascending order.
   *
   * @param skipped how many cycles to leave out at the start
   */
  static Map<MethodKey, StateSeries[]> read(
      TableScanner tables,
      List<MethodKey> methods,
      int[] components,
      List<String> stages,
      int skipped,
      int capacity) {
    Map<MethodKey, StateSeries[]> all = new HashMap<>();
    for (MethodKey method : methods) {
      all.put(method, new StateSeries[components.length]);
      Arrays.setAll(all.get(method), k -> new StateSeries(stages, capacity));
    }
    String columns = "cycle stage component mean variance truth " + tables.timeColumn;
    tables.scanFirstTrajectory(
        "states",
        tables.isGrouped ? columns + " group_name" : columns,
        methods,
        mayHold(components, skipped),
        slice -> {
          StateSeries[] series = requireNonNull(all.get(slice.key()));
          double[] indices = slice.numbers("component");
          double[] cycles = slice.numbers("cycle");
          @Nullable String[] names = slice.texts("stage");
          double[][] values = slice.columns(tables.timeColumn, "mean", "variance", "truth");
          String group =
              tables.isGrouped ? Objects.toString(slice.texts("group_name")[slice.from()], "") : "";
          for (int i = slice.from(); i < slice.to(); i++) {
            int k = cycles[i] > skipped ? Arrays.binarySearch(components, (int) indices[i]) : -1;
            int stage = k < 0 ? -1 : stages.indexOf(names[i]);
            if (stage >= 0) {
              series[k].bins.add(CHANNELS * stage, (int) cycles[i] - skipped, values, i);
              series[k].groupName = group;
            }
          }
        });
    return all;
  }

  /** Selects the row groups that may hold one of the components after the skipped cycles. */
  static Predicate<RowGroupStatistics> mayHold(int[] components, int skipped) {
    return range ->
        range.mayHold("cycle", skipped + 1, Double.MAX_VALUE)
            && Arrays.stream(components).anyMatch(index -> range.mayHold("component", index));
  }

  double[] times(String stage) {
    return bins.means(CHANNELS * stages.indexOf(stage));
  }

  double[] means(String stage) {
    return bins.means(CHANNELS * stages.indexOf(stage) + 1);
  }

  double[] variances(String stage) {
    return bins.means(CHANNELS * stages.indexOf(stage) + 2);
  }

  double[] truths(String stage) {
    return bins.means(CHANNELS * stages.indexOf(stage) + 3);
  }
}
