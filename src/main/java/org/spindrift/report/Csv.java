package org.spindrift.report;

import static java.util.stream.Collectors.joining;

import java.io.PrintWriter;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.spindrift.io.parquet.TableReader;

/** Prints a whole table as CSV, with every digit. */
public final class Csv {
  private Csv() {}

  public static void print(TableReader table, PrintWriter out) {
    out.println(table.columns().stream().map(Csv::cell).collect(joining(",")));
    AtomicLong count = new AtomicLong();
    table.scan(
        row -> {
          out.println(row.stream().map(Csv::cell).collect(joining(",")));
          // Stops soon after the reader has closed the pipe.
          return count.incrementAndGet() % 4096 != 0 || !out.checkError();
        });
  }

  /** Text that a spreadsheet would run as a formula is escaped by a leading apostrophe. */
  private static String cell(@Nullable Object value) {
    if (!(value instanceof String text)) {
      return value == null ? "" : value.toString();
    }
    String escaped = text.matches("(?s)(\\s*[=+@-]|[\t\r]).*") ? "'" + text : text;
    return escaped.matches("(?s).*[,;\"\t\r\n].*")
        ? "\"" + escaped.replace("\"", "\"\"") + "\""
        : escaped;
  }
}
