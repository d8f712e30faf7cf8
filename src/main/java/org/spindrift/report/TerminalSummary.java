package org.spindrift.report;

import java.io.PrintWriter;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BinaryOperator;
import org.spindrift.io.CompletedResult;
import org.spindrift.settings.TextValues;

/** Prints a result in a terminal. */
public record TerminalSummary(CompletedResult result, PrintWriter out) {
  private static final int MAX_ROWS = 200;
  private static final int MAX_DIVERGENCES = 10;

  /** Prints the scores, the best settings of a sweep, the warnings and the runs that diverged. */
  public void print(ResultSummary summary) {
    printScores(summary.ranking.rows.stream().limit(MAX_ROWS).toList());
    printRowsLeft("summary", MAX_ROWS);
    printBestSettings(summary.ranking);
    for (String table : List.of("parameters", "skill", "slopes")) {
      if (summary.has(table)) {
        out.println();
        TextTable.head(result.table(table), MAX_ROWS).withoutEmptyColumns().print(out);
        printRowsLeft(table, MAX_ROWS);
      }
    }
    summary.warnings.forEach(text -> out.printf("%nWarning: %s%n", TextValues.printable(text)));
    if (result.table("divergences").count() > 0) {
      out.printf("%nDiverged, and so left without scores:%n");
      printTable("divergences", MAX_DIVERGENCES);
    }
  }

  private void printScores(List<ResultRow> rows) {
    new TextTable(rows.get(0).columns(), rows).withoutEmptyColumns().print(out);
  }

  public void printTable(String table) {
    printTable(table, MAX_ROWS);
  }

  private void printTable(String table, int maxRows) {
    TextTable.head(result.table(table), maxRows).print(out);
    printRowsLeft(table, maxRows);
  }

  private void printRowsLeft(String table, int printed) {
    long left = result.table(table).count() - printed;
    if (left > 0) {
      out.printf(
          Locale.ROOT,
          "... and %,d more rows; show --table %s --csv prints them all%n",
          left,
          table);
    }
  }

  /** Each method's best row in each setting: by RMSE with a truth, and otherwise by likelihood. */
  private void printBestSettings(Ranking ranking) {
    String score = ranking.hasTruth() ? "rmse" : "log_likelihood";
    Comparator<ResultRow> byLoss =
        Comparator.comparingDouble(row -> (ranking.hasTruth() ? 1 : -1) * row.number(score));
    Map<List<Object>, ResultRow> best = new LinkedHashMap<>();
    for (ResultRow row : ranking.rows) {
      if (row.cell(score) != null) {
        List<Object> key = List.of(row.method(), ranking.values(row, ranking.settingKeys));
        best.merge(key, row, BinaryOperator.minBy(byLoss));
      }
    }
    if (!ranking.tunedKeys.isEmpty() && !best.isEmpty()) {
      out.printf("%nBest setting of each method, by %s:%n", score);
      printScores(List.copyOf(best.values()));
    }
  }
}
