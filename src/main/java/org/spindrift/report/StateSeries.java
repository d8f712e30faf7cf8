package org.spindrift.report;

import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** A method's estimates of a few components against time, from the first trajectory. */
final class StateSeries {
  static final List<String> STAGES = List.of("forecast", "analysis", "smoothed");
  private static final List<String> CHANNELS = List.of("time", "mean", "variance", "truth");

  /** For each component, the channels of one stage after another. */
  final CycleBins[] bins;

  /** The name of the first trajectory's group, if there are groups. */
  String groupName = "";

  private final List<String> stages;

  private StateSeries(int components, List<String> stages, int capacity) {
    this.stages = stages;
    bins = new CycleBins[components];
    Arrays.setAll(bins, k -> new CycleBins(CHANNELS.size() * stages.size(), capacity));
  }

  /**
   * Reads the series of the best few methods.
   *
   * @param components in ascending order
   * @param skipped how many cycles to leave out at the start
   */
  static Map<MethodKey, StateSeries> read(
      ResultSummary summary,
      int methods,
      int[] components,
      List<String> stages,
      int skipped,
      int capacity) {
    Map<MethodKey, StateSeries> all =
        summary.ranking.forBest(
            methods, () -> new StateSeries(components.length, stages, capacity));
    TableQuery query = summary.firstTrajectory("states").where("component", components);
    query.whereAtLeast("cycle", skipped + 1).select("stage");
    if (summary.isGrouped) {
      query.select("group_name");
    }
    query.values(summary.timeColumn, "mean", "variance", "truth");
    query.forEach(
        all,
        (series, row) -> {
          int stage = stages.indexOf(row.text("stage"));
          if (stage >= 0) {
            CycleBins bins = series.bins[Arrays.binarySearch(components, row.integer("component"))];
            bins.add(CHANNELS.size() * stage, row.integer("cycle") - skipped, row.values());
            series.groupName = summary.isGrouped ? row.text("group_name") : "";
          }
        });
    return all;
  }

  /** The means of one channel of the k-th of the components. */
  double[] get(int k, String stage, String channel) {
    return bins[k].means(CHANNELS.size() * stages.indexOf(stage) + CHANNELS.indexOf(channel));
  }
}
