package org.spindrift.report;

import static java.util.Objects.requireNonNull;

import java.io.PrintWriter;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.spindrift.io.Cells;
import org.spindrift.io.Result;

/** What a result shows in a terminal. */
public record Overview(Result result) {
  private static final int MOST_ROWS = 200;
  private static final int MOST_DIVERGENCES = 10;

  /** The summary, the best settings of a sweep, and the runs that diverged. */
  public void print(PrintWriter out) {
    Sheet summary = Sheet.of(result.table("summary"), Integer.MAX_VALUE);
    new Sheet(
            summary.columns(),
            summary.rows().subList(0, Math.min(MOST_ROWS, summary.rows().size())))
        .filled()
        .print(out);
    more("summary", MOST_ROWS, out);
    printBest(summary, out);
    for (String table : List.of("parameters", "skill", "slopes")) {
      if (result.manifest().tables().containsKey(table)) {
        out.println();
        Sheet.of(result.table(table), MOST_ROWS).filled().print(out);
        more(table, MOST_ROWS, out);
      }
    }
    warn(summary, out);
    if (result.table("divergences").count() > 0) {
      out.println();
      out.println("Diverged, and so left without scores:");
      printTable("divergences", MOST_DIVERGENCES, out);
    }
  }

  private void warn(Sheet summary, PrintWriter out) {
    Set<String> warnings = new LinkedHashSet<>();
    for (List<@Nullable Object> row : summary.rows()) {
      if (summary.cell(row, "unconverged") instanceof Integer windows && windows > 0) {
        warnings.add(
            summary.cell(row, "method")
                + " did not converge in every window; raise its iterations, or shorten its window");
      }
    }
    if (result.manifest().tables().containsKey("parameters")) {
      Sheet learnt = Sheet.of(result.table("parameters"), Integer.MAX_VALUE);
      learnt.rows().stream()
          .filter(row -> Objects.equals(learnt.cell(row, "converged"), false))
          .forEach(
              row ->
                  warnings.add(
                      learnt.cell(row, "method")
                          + " did not converge on its parameters; raise estimate.iterations, or"
                          + " start from other values"));
    }
    warnings.forEach(warning -> out.printf("%nWarning: %s.%n", Cells.printable(warning)));
  }

  public void printTable(String name, PrintWriter out) {
    printTable(name, MOST_ROWS, out);
  }

  private void printTable(String name, int most, PrintWriter out) {
    Sheet.of(result.table(name), most).print(out);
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
  private void printBest(Sheet summary, PrintWriter out) {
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
      new Sheet(summary.columns(), List.copyOf(best.values())).filled().print(out);
    }
  }
}
