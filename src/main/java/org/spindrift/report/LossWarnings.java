package org.spindrift.report;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.spindrift.io.CompletedResult;

/** Counts the members that had no value, and names the formulas that gave them none. */
final class LossWarnings {
  private static final String FIX =
      "keep the state where that is defined, with model.bounds or a smaller model.dt, or guard the"
          + " formula with max or if";

  /** The rows of one method and outcome. The first of them names the source. */
  private record Total(long count, int cycle, String source) {
    Total plus(Total other) {
      boolean isFirst =
          cycle != other.cycle ? cycle < other.cycle : source.compareTo(other.source) < 0;
      Total first = isFirst ? this : other;
      return new Total(count + other.count, first.cycle, first.source);
    }
  }

  private LossWarnings() {}

  static List<String> of(CompletedResult result, List<ResultRow> methods) {
    Map<String, Map<String, Total>> byMethod = new TreeMap<>();
    Map<MethodKey, Map<String, Total>> targets = new HashMap<>();
    for (ResultRow row : methods) {
      targets.put(row.key(), byMethod.computeIfAbsent(row.method(), name -> new TreeMap<>()));
    }
    new TableQuery(result, "losses")
        .select("cycle", "outcome", "count", "source")
        .forEach(
            targets,
            (totals, row) -> {
              Total own = new Total(row.integer("count"), row.integer("cycle"), row.text("source"));
              totals.merge(row.text("outcome"), own, Total::plus);
            });
    List<String> warnings = new ArrayList<>();
    byMethod.forEach(
        (method, totals) ->
            totals.forEach((outcome, total) -> warnings.add(warning(method, outcome, total))));
    return warnings;
  }

  /**
   * The reason of a method's first run that stopped where a formula had no value, with its remedy.
   */
  static Optional<String> divergence(CompletedResult result, MethodKey method) {
    return ResultRow.read(result, "divergences").stream()
        .filter(row -> row.key().equals(method))
        .map(row -> String.valueOf(row.cell("reason")))
        .filter(reason -> reason.contains(" gave NaN or overflowed "))
        .findFirst()
        .map(reason -> reason + "; " + FIX);
  }

  private static String warning(String method, String outcome, Total total) {
    String action =
        switch (outcome) {
          case "no-weight" -> "gave no weight to " + total.count + " of its particles";
          case "replaced" -> "replaced " + total.count + " of its members by copies of others";
          case "left-out" -> "left out " + total.count + " of the observed values";
          default -> "ended its forecast early";
        };
    return "%s %s, first in cycle %s, where %s gave NaN or overflowed; %s. The table losses has each cycle's count."
        .formatted(method, action, total.cycle, total.source, FIX);
  }
}
