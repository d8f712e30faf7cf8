package org.spindrift.report;

import static org.spindrift.report.TextFormat.rounded;

import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.spindrift.io.parquet.TableReader;
import org.spindrift.settings.TextValues;

/** Some rows of a table, to print in aligned columns. */
record TextTable(List<String> columns, List<ResultRow> rows) {
  static TextTable head(TableReader table, int maxRows) {
    List<String> columns = table.columns();
    return new TextTable(
        columns, table.head(maxRows).stream().map(cells -> new ResultRow(columns, cells)).toList());
  }

  TextTable withoutEmptyColumns() {
    Predicate<String> isFilled = column -> rows.stream().anyMatch(row -> row.cell(column) != null);
    return rows.isEmpty() ? this : new TextTable(columns.stream().filter(isFilled).toList(), rows);
  }

  /** Aligns text to the left, and numbers to the right. */
  void print(PrintWriter out) {
    String[][] lines = new String[1 + rows.size()][columns.size()];
    StringJoiner format = new StringJoiner("  ");
    for (int i = 0; i < columns.size(); i++) {
      lines[0][i] = TextValues.printable(columns.get(i));
      int width = Math.max(1, lines[0][i].length());
      boolean isText = false;
      for (int row = 0; row < rows.size(); row++) {
        Object cell = rows.get(row).cell(columns.get(i));
        lines[1 + row][i] = format(columns.get(i), cell);
        width = Math.max(width, lines[1 + row][i].length());
        isText |= cell instanceof String;
      }
      format.add((isText ? "%-" : "%") + width + "s");
    }
    for (Object[] line : lines) {
      out.println(String.format(format.toString(), line).stripTrailing());
    }
  }

  private static String format(String column, @Nullable Object cell) {
    if (!(cell instanceof Double number) || !Double.isFinite(number)) {
      return cell == null ? "-" : TextValues.printable(cell.toString());
    }
    // Likelihoods are compared by their differences, and times name a row: both need more digits.
    return switch (column) {
      case "seconds" -> String.format(Locale.ROOT, "%.2f", number);
      case "log_likelihood" -> rounded(number, 9, 1, 1e12);
      case "time" -> rounded(number, 12, 1, 1e12);
      default -> rounded(number, 5, 1, 1e12);
    };
  }
}
