package org.spindrift.report;

import static java.util.stream.Collectors.joining;

import java.io.PrintWriter;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.spindrift.io.parquet.TableReader;
import org.spindrift.settings.TextValues;

/** Some rows of a table, to print in aligned columns. */
record TextTable(List<String> columns, List<List<@Nullable Object>> rows) {
  private static final MathContext DIGITS = new MathContext(5);

  static TextTable of(TableReader table, int mostRows) {
    return new TextTable(table.columns(), table.head(mostRows));
  }

  @Nullable Object cell(List<@Nullable Object> row, String column) {
    return row.get(columns.indexOf(column));
  }

  /** Without the columns that hold nothing. */
  TextTable filled() {
    int[] kept =
        IntStream.range(0, columns.size())
            .filter(i -> rows.isEmpty() || rows.stream().anyMatch(row -> row.get(i) != null))
            .toArray();
    return new TextTable(
        Arrays.stream(kept).mapToObj(columns::get).toList(),
        rows.stream()
            .map(row -> Arrays.stream(kept).<@Nullable Object>mapToObj(row::get).toList())
            .toList());
  }

  /** Text stands to the left, and numbers to the right. */
  void print(PrintWriter out) {
    List<List<String>> lines = new ArrayList<>();
    lines.add(columns.stream().map(TextValues::printable).toList());
    rows.forEach(
        row ->
            lines.add(
                IntStream.range(0, row.size())
                    .mapToObj(i -> shown(columns.get(i), row.get(i)))
                    .toList()));
    String format =
        IntStream.range(0, columns.size())
            .mapToObj(
                i -> {
                  int width =
                      lines.stream().mapToInt(line -> line.get(i).length()).reduce(1, Math::max);
                  return (rows.stream().anyMatch(row -> row.get(i) instanceof String) ? "%-" : "%")
                      + width
                      + "s";
                })
            .collect(joining("  "));
    lines.forEach(line -> out.println(String.format(format, line.toArray()).stripTrailing()));
  }

  /**
   * Likelihoods are compared by their differences, and times name a row, so both keep more digits.
   */
  private static String shown(String column, @Nullable Object cell) {
    if (!(cell instanceof Double number) || !Double.isFinite(number)) {
      return cell == null ? "-" : TextValues.printable(cell.toString());
    }
    if (column.equals("seconds")) {
      return String.format(Locale.ROOT, "%.2f", number);
    }
    MathContext digits =
        switch (column) {
          case "log_likelihood" -> new MathContext(9);
          case "time" -> new MathContext(12);
          default -> DIGITS;
        };
    BigDecimal rounded = BigDecimal.valueOf(number).round(digits).stripTrailingZeros();
    return Math.abs(number) >= 1 && Math.abs(number) < 1e12
        ? rounded.toPlainString()
        : rounded.toString();
  }
}
