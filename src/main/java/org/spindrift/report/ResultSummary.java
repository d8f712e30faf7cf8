package org.spindrift.report;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.spindrift.io.CompletedResult;

/** What both the terminal and the page show of a result, read once. */
public final class ResultSummary {
  static final int BINS = 400;

  /** The columns of the cycles table that are averaged over trajectories and bins of cycles. */
  private static final List<String> AVERAGED =
      List.of(
          "time",
          "squared_error",
          "spread",
          "ess",
          "ancestors",
          "innovation_mean",
          "innovation_ratio");

  final CompletedResult result;
  final Ranking ranking;
  final MethodKey best;
  final List<String> warnings;
  final List<SensorFits> fits;

  /** "timestamp" if the result's times are dates, and otherwise "time". */
  final String timeColumn;

  /** Whether the trajectories are groups of a data set, each with times of its own. */
  final boolean isGrouped;

  private final Map<MethodKey, CycleBins> averages = new HashMap<>();

  /** {@code methodKeys} gives the keys that a type of method accepts, for the warnings' advice. */
  public ResultSummary(CompletedResult result, Function<String, List<String>> methodKeys) {
    this.result = result;
    ranking = new Ranking(result);
    best = ranking.best().key();
    // Every result has this table, and it is small.
    List<String> columns = result.table("divergences").columns();
    timeColumn = columns.contains("timestamp") ? "timestamp" : "time";
    isGrouped = columns.contains("group_name");
    String[] averaged = AVERAGED.toArray(String[]::new);
    // Groups start at times of their own, so only their cycles line up.
    averaged[0] = isGrouped ? "cycle" : timeColumn;
    ranking.plotted().forEach(row -> averages.put(row.key(), new CycleBins(averaged.length, BINS)));
    query("cycles").select("cycle").values(averaged).forEach(averages, CycleBins::add);
    fits = SensorFits.read(this);
    warnings = new Warnings(this, methodKeys).all();
  }

  /** Those about the inputs, as {@code check} gives them, and then those about the methods. */
  public List<String> warnings() {
    return warnings;
  }

  boolean has(String table) {
    return result.manifest().tables().containsKey(table);
  }

  TableQuery query(String table) {
    return new TableQuery(result, table);
  }

  TableQuery firstTrajectory(String table) {
    return query(table).where("trajectory", 0);
  }

  /** A date is in microseconds since 1970, and is given to the minute. */
  String timeLabel(double time) {
    return timeColumn.equals("time")
        ? TextFormat.rounded(time, 6)
        : Instant.ofEpochSecond((long) (time / 1e6)).toString().replaceFirst("T(..:..).*", " $1");
  }

  Axis timeAxis() {
    return timeColumn.equals("time") ? Axis.linear("model time") : new Axis("date (UTC)", "date");
  }

  /** The averaged cycles of a plotted method. */
  CycleBins bins(ResultRow method) {
    return requireNonNull(averages.get(method.key()));
  }

  double[] means(ResultRow method, String column) {
    return bins(method).means(AVERAGED.indexOf(column));
  }

  /** The median of the bins' means, which a poor start of the run does not affect. */
  double median(ResultRow method, String column) {
    double[] sorted =
        Arrays.stream(means(method, column)).filter(Double::isFinite).sorted().toArray();
    return sorted.length == 0 ? Double.NaN : sorted[sorted.length / 2];
  }

  /** Only a twin's last cycles are plotted, as binned means of chaos would show nothing. */
  int skippedCycles(int plotted) {
    return ranking.hasTruth ? Math.max(0, bins(ranking.best()).lastCycle() - plotted) : 0;
  }
}
