package org.spindrift.report;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.spindrift.io.CompletedResult;

/** A row of one of the small tables, such as summary or skill, that are read whole. */
record ResultRow(List<String> columns, List<@Nullable Object> cells) {
  /** Empty if the result lacks the table. */
  static List<ResultRow> read(CompletedResult result, String table) {
    boolean exists = result.manifest().tables().containsKey(table);
    return exists ? TextTable.head(result.table(table), Integer.MAX_VALUE).rows() : List.of();
  }

  @Nullable Object cell(String column) {
    return columns.contains(column) ? cells.get(columns.indexOf(column)) : null;
  }

  /** NaN for a null. */
  double number(String column) {
    return cell(column) instanceof Number number ? number.doubleValue() : Double.NaN;
  }

  String method() {
    return String.valueOf(cell("method"));
  }

  MethodKey key() {
    return new MethodKey((int) number("experiment"), method());
  }

  boolean hasDiverged() {
    return number("diverged") > 0;
  }
}
