package org.spindrift.report;

import static java.util.stream.Collectors.joining;

import java.io.PrintWriter;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BinaryOperator;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.spindrift.io.CompletedResult;
import org.spindrift.io.parquet.TableReader;
import org.spindrift.settings.TextValues;

/** Prints a result in a terminal. */
public record TerminalSummary(CompletedResult result, PrintWriter out) {
  private static final int MAX_ROWS = 200;
  private static final int MAX_DIVERGENCES = 10;

  /** Prints the scores, the best settings of a sweep, the warnings and the runs that diverged. */
  public void print(ResultSummary summary) {
    printRows("summary", MAX_ROWS, TextTable::withoutEmptyColumns);
    printBestSettings(summary.ranking);
    printFits(summary.fits);
    for (String table : List.of("parameters", "skill", "slopes")) {
      if (summary.has(table)) {
        out.println();
        printRows(table, MAX_ROWS, TextTable::withoutEmptyColumns);
      }
    }
    summary.warnings.forEach(text -> out.printf("%nWarning: %s%n", TextValues.printable(text)));
    if (result.table("divergences").count() > 0) {
      out.printf("%nDiverged, and so left without scores:%n");
      printRows("divergences", MAX_DIVERGENCES, whole -> whole);
    }
  }

  private void printFits(List<SensorFits> fits) {
    if (!fits.isEmpty()) {
      out.println();
      SensorFits.counts(fits).print(out);
      out.printf("%nFit to the used values; show --table fits gives it by cycle and by depth:%n");
      SensorFits.statistics(fits).withoutEmptyColumns().print(out);
    }
  }

  public void printTable(String table) {
    printRows(table, MAX_ROWS, whole -> whole);
  }

  /** Prints every row and digit. */
  public void printCsv(String name) {
    TableReader table = result.table(name);
    out.println(table.columns().stream().map(TerminalSummary::csvCell).collect(joining(",")));
    AtomicLong count = new AtomicLong();
    table.scan(
        row -> {
          out.println(row.stream().map(TerminalSummary::csvCell).collect(joining(",")));
          // Stops soon after the reader has closed the pipe.
          return count.incrementAndGet() % 4096 != 0 || !out.checkError();
        });
  }

  /** Text that a spreadsheet would run as a formula is escaped by a leading apostrophe. */
  private static String csvCell(@Nullable Object value) {
    if (!(value instanceof String text)) {
      return value == null ? "" : value.toString();
    }
    String escaped = text.matches("(?s)(\\s*[=+@-]|[\t\r]).*") ? "'" + text : text;
    return escaped.matches("(?s).*[,;\"\t\r\n].*")
        ? "\"" + escaped.replace("\"", "\"\"") + "\""
        : escaped;
  }

  private void printRows(String table, int maxRows, UnaryOperator<TextTable> trim) {
    trim.apply(TextTable.head(result.table(table), maxRows)).print(out);
    long left = result.table(table).count() - maxRows;
    if (left > 0) {
      String more = Quantities.count(left, "more row");
      out.printf("... and %s; show --table %s --csv prints them all%n", more, table);
    }
  }

  /** Each method's best row in each setting: by RMSE with a truth, and otherwise by likelihood. */
  private void printBestSettings(Ranking ranking) {
    String score = ranking.hasTruth ? "rmse" : "log_likelihood";
    Comparator<ResultRow> byLoss =
        Comparator.comparingDouble(row -> (ranking.hasTruth ? 1 : -1) * row.number(score));
    Map<List<Object>, ResultRow> best = new LinkedHashMap<>();
    for (ResultRow row : ranking.rows) {
      if (row.cell(score) != null) {
        List<Object> key = List.of(row.method(), ranking.values(row, ranking.settingKeys));
        best.merge(key, row, BinaryOperator.minBy(byLoss));
      }
    }
    if (!ranking.tunedKeys.isEmpty() && !best.isEmpty()) {
      out.printf("%nBest setting of each method, by %s:%n", score);
      List<ResultRow> rows = List.copyOf(best.values());
      new TextTable(rows.get(0).columns(), rows).withoutEmptyColumns().print(out);
    }
  }
}
