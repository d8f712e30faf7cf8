package org.spindrift.report;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.spindrift.io.CompletedResult;

/**
 * Ranks the methods within each setting of a sweep. A setting fixes the swept keys that describe
 * the problem, and each method enters it with the best values of its own, tuned, keys. Without a
 * truth there is one setting, and every key is tuned.
 */
final class Ranking {
  private static final int MAX_SETTINGS = 6;
  private static final int MAX_METHODS = 12;

  /** One summary row for each method, the best first. */
  record Setting(String name, List<ResultRow> rows) {
    ResultRow best() {
      return rows.get(0);
    }
  }

  /** The whole summary table. */
  final List<ResultRow> rows;

  /** Methods are ranked against the truth; else on withheld values; else by likelihood. */
  final String measure;

  final boolean hasTruth;
  final boolean isByLikelihood;
  final List<String> sweptKeys;
  final List<String> settingKeys;
  final List<String> tunedKeys;
  final int settingCount;

  /** The settings that are plotted, evenly spaced among all. */
  final List<Setting> settings = new ArrayList<>();

  private final Map<String, String> sweepColumns;
  private final Map<MethodKey, Double> withheldRmse = new HashMap<>();

  Ranking(CompletedResult result) {
    rows = ResultRow.read(result, "summary");
    poolSkill(ResultRow.read(result, "skill"));
    hasTruth = result.manifest().tables().containsKey("ranks");
    isByLikelihood = !hasTruth && withheldRmse.isEmpty();
    String error = hasTruth ? "mean squared error" : "RMSE on withheld values";
    measure = isByLikelihood ? "log-likelihood" : error;
    sweepColumns = result.manifest().sweepColumns();
    sweptKeys = sweepColumns.keySet().stream().sorted().toList();
    settingKeys =
        sweptKeys.stream().filter(key -> hasTruth && !key.startsWith("methods.")).toList();
    tunedKeys = sweptKeys.stream().filter(key -> !settingKeys.contains(key)).toList();

    Map<String, Map<String, ResultRow>> bySetting = new LinkedHashMap<>();
    for (ResultRow row : rows) {
      bySetting
          .computeIfAbsent(describe(row, settingKeys), name -> new LinkedHashMap<>())
          .merge(row.method(), row, this::better);
    }
    List<String> names = List.copyOf(bySetting.keySet());
    settingCount = names.size();
    int shown = Math.min(MAX_SETTINGS, settingCount);
    for (int k = 0; k < shown; k++) {
      String name = names.get(k * (settingCount - 1) / Math.max(1, shown - 1));
      List<ResultRow> ranked = new ArrayList<>(requireNonNull(bySetting.get(name)).values());
      ranked.sort(Comparator.comparingDouble(this::loss));
      settings.add(new Setting(name, ranked.stream().limit(MAX_METHODS).toList()));
    }
  }

  /** Pools each method's RMSE over the sensors, at the last stage that the method has. */
  private void poolSkill(List<ResultRow> skill) {
    for (String stage : StateSeries.STAGES) {
      Map<MethodKey, double[]> sums = new HashMap<>();
      for (ResultRow row : skill) {
        if (stage.equals(row.cell("stage"))) {
          double[] sum = sums.computeIfAbsent(row.key(), key -> new double[2]);
          sum[0] += row.number("count") * row.number("rmse") * row.number("rmse");
          sum[1] += row.number("count");
        }
      }
      sums.forEach((key, sum) -> withheldRmse.put(key, Math.sqrt(sum[0] / sum[1])));
    }
  }

  double score(ResultRow row) {
    double error = hasTruth ? row.number("mse") : withheldRmse.getOrDefault(row.key(), Double.NaN);
    return isByLikelihood ? row.number("log_likelihood") : error;
  }

  /** Less is better, and a row without a score is worst. */
  double loss(ResultRow row) {
    double loss = isByLikelihood ? -score(row) : score(row);
    return Double.isNaN(loss) ? Double.POSITIVE_INFINITY : loss;
  }

  ResultRow better(ResultRow first, ResultRow second) {
    return loss(second) < loss(first) ? second : first;
  }

  /** The value of a swept key, or null if the row's method does not use it. */
  @Nullable Object value(ResultRow row, String key) {
    return row.cell(requireNonNull(sweepColumns.get(key)));
  }

  List<@Nullable Object> values(ResultRow row, List<String> keys) {
    return keys.stream().<@Nullable Object>map(key -> value(row, key)).toList();
  }

  /** As in "model.noise = 2, twin.every = 5". */
  String describe(ResultRow row, List<String> keys) {
    return keys.stream()
        .filter(key -> value(row, key) != null)
        .map(key -> key + " = " + TextFormat.cell(value(row, key)))
        .collect(joining(", "));
  }

  List<ResultRow> plotted() {
    return settings.stream().flatMap(setting -> setting.rows().stream()).toList();
  }

  /** The rows of the first setting, which is the one that is plotted in detail. */
  List<ResultRow> detailed() {
    return settings.get(0).rows();
  }

  /** A new value for each of the best few of those, in their order. */
  <T> Map<MethodKey, T> forBest(int limit, Supplier<T> value) {
    Map<MethodKey, T> values = new LinkedHashMap<>();
    detailed().stream().limit(limit).forEach(row -> values.put(row.key(), value.get()));
    return values;
  }

  ResultRow best() {
    return detailed().get(0);
  }
}
