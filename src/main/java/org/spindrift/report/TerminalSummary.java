package org.spindrift.report;

import static java.util.Objects.requireNonNull;

import java.io.PrintWriter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.spindrift.io.CompletedResult;
import org.spindrift.settings.TextValues;

/** What a result shows in a terminal. */
public record TerminalSummary(CompletedResult result) {
  private static final int MOST_ROWS = 200;
  private static final int MOST_DIVERGENCES = 10;

  /** The summary, the best settings of a sweep, and the runs that diverged. */
  public void print(ResultSummary survey, PrintWriter out) {
    TextTable summary = survey.standings.entries.get(0).sheet();
    new TextTable(
            summary.columns(),
            summary.rows().subList(0, Math.min(MOST_ROWS, summary.rows().size())))
        .filled()
        .print(out);
    more("summary", MOST_ROWS, out);
    printBest(summary, out);
    for (String table : List.of("parameters", "skill", "slopes")) {
      if (result.manifest().tables().containsKey(table)) {
        out.println();
        TextTable.of(result.table(table), MOST_ROWS).filled().print(out);
        more(table, MOST_ROWS, out);
      }
    }
    survey.warnings.forEach(
        warning -> out.printf("%nWarning: %s%n", TextValues.printable(warning)));
    if (result.table("divergences").count() > 0) {
      out.println();
      out.println("Diverged, and so left without scores:");
      printTable("divergences", MOST_DIVERGENCES, out);
    }
  }

  public void printTable(String name, PrintWriter out) {
    printTable(name, MOST_ROWS, out);
  }

  private void printTable(String name, int most, PrintWriter out) {
    TextTable.of(result.table(name), most).print(out);
    more(name, most, out);
  }

  private void more(String table, int shown, PrintWriter out) {
    long left = result.table(table).count() - shown;
    if (left > 0) {
      out.printf(
          Locale.ROOT,
          "... and %,d more rows; show --table %s --csv prints them all%n",
          left,
          table);
    }
  }

  /**
   * With a truth, methods' keys are tuned for the least error, in each setting of the other keys.
   * Without one, every key is tuned for the greatest likelihood.
   */
  private void printBest(TextTable summary, PrintWriter out) {
    boolean hasTruth = result.manifest().tables().containsKey("ranks");
    Map<String, String> swept = result.manifest().sweepColumns();
    List<String> fixed =
        swept.keySet().stream()
            .filter(key -> hasTruth && !key.startsWith("methods."))
            .map(swept::get)
            .toList();
    String score = hasTruth ? "rmse" : "log_likelihood";
    ToDoubleFunction<List<@Nullable Object>> loss =
        row -> (hasTruth ? 1 : -1) * (Double) requireNonNull(summary.cell(row, score));
    Map<List<@Nullable Object>, List<@Nullable Object>> best = new LinkedHashMap<>();
    for (List<@Nullable Object> row : summary.rows()) {
      if (summary.cell(row, score) != null) {
        best.merge(
            Stream.concat(Stream.of("method"), fixed.stream())
                .<@Nullable Object>map(column -> summary.cell(row, column))
                .toList(),
            row,
            (old, now) -> loss.applyAsDouble(now) < loss.applyAsDouble(old) ? now : old);
      }
    }
    if (fixed.size() < swept.size() && !best.isEmpty()) {
      out.println();
      out.println("Best setting of each method, by " + score + ":");
      new TextTable(summary.columns(), List.copyOf(best.values())).filled().print(out);
    }
  }
}
