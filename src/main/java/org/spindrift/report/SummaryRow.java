package org.spindrift.report;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.spindrift.io.CompletedResult;

/** A row of the summary: one method in one experiment. */
record SummaryRow(TextTable sheet, List<@Nullable Object> row) {
  int experiment() {
    return (int) number("experiment");
  }

  String method() {
    return String.valueOf(cell("method"));
  }

  @Nullable Object cell(String column) {
    return sheet.columns().contains(column) ? sheet.cell(row, column) : null;
  }

  /** NaN where there is none. */
  double number(String column) {
    return cell(column) instanceof Number number ? number.doubleValue() : Double.NaN;
  }

  boolean hasDiverged() {
    return number("diverged") > 0;
  }

  /** The rows of a table, or none if the result lacks it. */
  static List<SummaryRow> all(CompletedResult result, String table) {
    if (!result.manifest().tables().containsKey(table)) {
      return List.of();
    }
    TextTable sheet = TextTable.of(result.table(table), Integer.MAX_VALUE);
    return sheet.rows().stream().map(row -> new SummaryRow(sheet, row)).toList();
  }

  MethodKey run() {
    return new MethodKey(experiment(), method());
  }
}
