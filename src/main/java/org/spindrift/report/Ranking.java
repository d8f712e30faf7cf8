package org.spindrift.report;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.spindrift.io.CompletedResult;

/**
 * Who did best. A setting is one value of each swept key that is not a method's, and a method
 * stands in it with its own keys at their best. Without a truth, every key is tuned.
 */
final class Ranking {
  private static final int MOST_SETTINGS = 6;
  private static final int MOST_METHODS = 12;

  /** What the methods are ranked by. */
  enum Measure {
    TRUTH("mean squared error"),
    WITHHELD("RMSE on withheld values"),
    LIKELIHOOD("log-likelihood");

    final String label;

    Measure(String label) {
      this.label = label;
    }
  }

  /** Its entries are ranked, the best first. */
  record Setting(String name, List<SummaryRow> entries) {}

  final List<SummaryRow> entries;
  final Measure measure;
  final Map<String, String> swept;
  final List<String> fixedKeys;
  final int settingCount;

  /** The settings that are drawn, evenly chosen. */
  final List<Setting> settings = new ArrayList<>();

  private final Map<MethodKey, Double> withheld = new HashMap<>();

  Ranking(CompletedResult result) {
    entries = SummaryRow.all(result, "summary");
    swept = result.manifest().sweepColumns();
    pool(SummaryRow.all(result, "skill"));
    boolean hasTruth = result.manifest().tables().containsKey("ranks");
    measure = hasTruth ? Measure.TRUTH : withheld.isEmpty() ? Measure.LIKELIHOOD : Measure.WITHHELD;
    fixedKeys =
        swept.keySet().stream()
            .filter(key -> hasTruth && !key.startsWith("methods."))
            .sorted()
            .toList();
    Map<String, Map<String, SummaryRow>> best = new LinkedHashMap<>();
    for (SummaryRow entry : entries) {
      best.computeIfAbsent(describe(entry, fixedKeys), name -> new LinkedHashMap<>())
          .merge(entry.method(), entry, (old, now) -> loss(now) < loss(old) ? now : old);
    }
    List<String> names = List.copyOf(best.keySet());
    settingCount = names.size();
    int shown = Math.min(MOST_SETTINGS, settingCount);
    for (int k = 0; k < shown; k++) {
      String name = names.get(k * (settingCount - 1) / Math.max(1, shown - 1));
      settings.add(
          new Setting(
              name,
              requireNonNull(best.get(name)).values().stream()
                  .sorted(Comparator.comparingDouble(this::loss))
                  .limit(MOST_METHODS)
                  .toList()));
    }
  }

  /** Over all sensors, at the last stage that a method has. */
  private void pool(List<SummaryRow> skill) {
    for (String stage : List.of("forecast", "analysis", "smoothed")) {
      Map<MethodKey, double[]> sums = new HashMap<>();
      for (SummaryRow row : skill) {
        if (stage.equals(row.cell("stage"))) {
          double[] sum = sums.computeIfAbsent(row.run(), run -> new double[2]);
          sum[0] += row.number("count") * row.number("rmse") * row.number("rmse");
          sum[1] += row.number("count");
        }
      }
      sums.forEach((run, sum) -> withheld.put(run, Math.sqrt(sum[0] / sum[1])));
    }
  }

  double score(SummaryRow entry) {
    return switch (measure) {
      case TRUTH -> entry.number("mse");
      case WITHHELD -> withheld.getOrDefault(entry.run(), Double.NaN);
      case LIKELIHOOD -> entry.number("log_likelihood");
    };
  }

  /** Less is better, and no score is worst. */
  double loss(SummaryRow entry) {
    double loss = measure == Measure.LIKELIHOOD ? -score(entry) : score(entry);
    return Double.isNaN(loss) ? Double.POSITIVE_INFINITY : loss;
  }

  @Nullable Object value(SummaryRow entry, String key) {
    return entry.cell(requireNonNull(swept.get(key)));
  }

  String describe(SummaryRow entry, List<String> keys) {
    return keys.stream()
        .filter(key -> value(entry, key) != null)
        .map(key -> key + " = " + NumberText.cell(value(entry, key)))
        .collect(joining(", "));
  }

  String tuning(SummaryRow entry) {
    return describe(
        entry, swept.keySet().stream().filter(key -> !fixedKeys.contains(key)).sorted().toList());
  }

  List<SummaryRow> drawn() {
    return settings.stream().flatMap(setting -> setting.entries().stream()).toList();
  }

  /** The setting that is drawn in detail. */
  Setting first() {
    return settings.get(0);
  }
}
