package org.spindrift.io.table;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.regex.Pattern;

/** The rows at the head of a text, as one separator splits them. Blank rows are left out. */
record TextHead(char separator, List<Row> rows) {
  private static final Pattern NUMERIC =
      Pattern.compile("[+\\-\u2212]?[.,]?[0-9].*", Pattern.DOTALL);
  private static final Pattern NUMBER_OR_DATE =
      Pattern.compile(
          "[+\\-\u2212]?[.,]?[0-9][0-9.,]*+([eEdD][+-]?[0-9]++)?|[0-9]++[-/.:T][0-9A-Za-z]++[-/.:"
              + " ]?[0-9].*");
  private static final int ENOUGH_DATA = 40;
  private static final int MOST_CELLS = 500_000;

  /**
   * One row, without the mark of a comment.
   *
   * @param start where it begins
   * @param end where the next line begins
   */
  record Row(
      List<String> cells, boolean isComment, RecordSplitter.Mark start, RecordSplitter.Mark end) {
    /** Without empty cells at the end. */
    int width() {
      int width = cells.size();
      while (width > 0 && cells.get(width - 1).isEmpty()) {
        width--;
      }
      return width;
    }

    boolean fits(int columns) {
      return width() <= columns && cells.size() >= columns;
    }

    boolean has(List<String> names) {
      return names.stream()
          .allMatch(name -> cells.stream().anyMatch(cell -> Header.answersTo(cell, name)));
    }

    /** Whether it could be an observation, if perhaps a mistyped one. */
    boolean mayBeData() {
      // ERDDAP gives a plain 1 as a unit, in a row that has UTC for the time's.
      boolean isUnits =
          cells.contains("UTC")
              && cells.stream().noneMatch(cell -> cell.length() > 5 && isValue(cell));
      return !isComment
          && !isUnits
          && (NUMERIC.matcher(cells.get(0)).matches()
              || cells.stream().anyMatch(TextHead::isValue)
              || cells.stream().allMatch(Cell::isAbsent));
    }

    /** Millimetres are spelled like the code MM, and a dash marks a column without a unit. */
    boolean isUnitsLikeGaps() {
      return cells.size() > 1 && cells.contains("mm") && cells.stream().allMatch(Cell::isAbsent);
    }

    boolean isMostlyNumbers() {
      return !isComment && 2 * cells.stream().filter(TextHead::isValue).count() > width();
    }

    boolean isAllData() {
      return !isComment && cells.stream().allMatch(cell -> isValue(cell) || Cell.isAbsent(cell));
    }
  }

  private static boolean isValue(String cell) {
    return NUMBER_OR_DATE.matcher(cell).matches();
  }

  static TextHead of(RecordSplitter records, RecordSplitter.Mark head, char separator) {
    records.seek(head, separator, true);
    List<Row> rows = new ArrayList<>();
    int data = 0;
    int cellCount = 0;
    for (RecordSplitter.Mark start = head;
        data < ENOUGH_DATA && cellCount < MOST_CELLS && records.next();
        start = records.mark()) {
      List<String> cells = new ArrayList<>();
      for (int i = 0; i < records.count(); i++) {
        cells.add(records.cell(i).toString());
      }
      if (records.isMarked()) {
        cells.set(0, cells.get(0).replaceFirst("^(.)\\1*+", "").strip());
        if (separator == RecordSplitter.SPACES && cells.get(0).isEmpty()) {
          cells.remove(0);
        }
      }
      Row row = new Row(cells, records.isMarked(), start, records.mark());
      cellCount += cells.size() + 1;
      if (row.width() > 0) {
        rows.add(row);
        data =
            !row.isComment && 2 * cells.stream().filter(TextHead::isValue).count() >= row.width()
                ? data + 1
                : 0;
      }
    }
    return new TextHead(separator, rows);
  }

  /** The number of cells that most of the last rows have, or 0 if they disagree. */
  int usualWidth() {
    List<Integer> widths =
        rows.stream().filter(Row::mayBeData).map(row -> row.cells.size()).toList();
    List<Integer> last =
        widths.subList(Math.max(0, widths.size() - ENOUGH_DATA / 2), widths.size());
    return last.stream()
        .filter(width -> 2 * Collections.frequency(last, width) >= last.size())
        .reduce((a, b) -> b)
        .orElse(0);
  }
}
