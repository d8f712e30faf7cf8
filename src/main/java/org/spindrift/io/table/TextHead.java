package org.spindrift.io.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.spindrift.io.table.RecordSplitter.Mark;

/** The first rows of a text, as split by one candidate separator. Blank rows are left out. */
record TextHead(char separator, List<Row> rows) {
  private static final Pattern STARTS_AS_NUMBER =
      Pattern.compile("[+\\-\u2212]?[.,]?[0-9].*", Pattern.DOTALL);
  private static final Pattern NUMBER_OR_DATE =
      Pattern.compile(
          "[+\\-\u2212]?[.,]?[0-9][0-9.,]*+([eEdD][+-]?[0-9]++)?|[0-9]++[-/.:T][0-9A-Za-z]++[-/.:"
              + " ]?[0-9].*");
  private static final Pattern STARTS_AS_MONTH =
      Pattern.compile(
          "(?is)((mon|tue|wed|thu|fri|sat|sun)[a-z]{0,6}+[,."
              + " ]++(?=[0-9a-z]))?((jan|feb)(r?uary)?|mar(ch)?"
              + "|apr(il)?|may|june?|july?|aug(ust)?|(sep|oct|nov|dec)(t|tember|ober|ember)?|(?=[0-9]))([-,./"
              + " ]*+[0-9].*)?");
  private static final Pattern MISTYPED =
      Pattern.compile("(?iU)[+-]?inf(inity)?|([a-z]++ |[<>~] ?)?[\\d.,．]++");
  private static final Pattern CLOCK = Pattern.compile("..?:.+");
  private static final int ENOUGH_DATA_ROWS = 40;
  private static final int MAX_CELLS = 500_000;

  /** One row, without the mark of a comment. It ends where the next line begins. */
  record Row(List<String> cells, boolean isComment, int quotedCells, Mark start, Mark end) {
    /** The number of cells, not counting empty ones at the end. */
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
          .allMatch(name -> cells.stream().anyMatch(cell -> Header.hasName(cell, name)));
    }

    /** Whether it could be an observation, if perhaps a mistyped one. */
    boolean mayBeData() {
      // ERDDAP's row of units may hold a plain 1, and has UTC as the unit of time.
      boolean isUnits =
          cells.contains("UTC")
              && cells.stream().noneMatch(cell -> cell.length() > 5 && isValue(cell));
      return !isComment
          && !isUnits
          && (STARTS_AS_NUMBER.matcher(cells.get(0)).matches()
              || cells.stream().anyMatch(TextHead::isValue)
              || cells.stream().allMatch(Cell::meansMissing));
    }

    /**
     * Whether a row below the header holds units. Those that are mm, or a dash for none, look like
     * missing values; and a named row whose values are missing or mistyped looks like units.
     *
     * @param data a row of data to compare it with, if there is one
     */
    boolean holdsUnits(@Nullable Row data) {
      int count = data == null || !data.fits(cells.size()) ? 0 : cells.size();
      boolean hasNames = false;
      boolean isLikeData = true;
      for (int i = 0; data != null && i < count; i++) {
        String cell = cells.get(i);
        if (isValue(data.cells.get(i))) {
          isLikeData &=
              (Cell.meansMissing(cell) && !cell.matches("-|mm"))
                  || MISTYPED.matcher(cell).matches();
        } else if (!Cell.meansMissing(data.cells.get(i))) {
          hasNames = true;
          isLikeData &= !cell.isEmpty() && (beginsAsTime(cell) || !beginsAsTime(data.cells.get(i)));
        }
      }
      if (cells.size() > 1 && cells.stream().allMatch(Cell::meansMissing)) {
        return cells.contains("mm") || (hasNames && cells.contains("-"));
      }
      return !mayBeData() && !(hasNames && isLikeData);
    }

    boolean hasValues() {
      return mayBeData() && countValues() > 0;
    }

    boolean isMostlyNumbers() {
      return !isComment && 2 * countValues() > width();
    }

    private long countValues() {
      return cells.stream().filter(TextHead::isValue).count();
    }

    boolean isAllData() {
      return !isComment
          && cells.stream().allMatch(cell -> isValue(cell) || Cell.meansMissing(cell));
    }
  }

  static boolean isValue(String cell) {
    return NUMBER_OR_DATE.matcher(cell).matches();
  }

  /** Whether it begins with a number, or with the name of a month or a weekday and a number. */
  static boolean beginsAsTime(String cell) {
    return STARTS_AS_NUMBER.matcher(cell).matches() || STARTS_AS_MONTH.matcher(cell).matches();
  }

  /** The row's cells, in which a date and its time of day are one though a space divides them. */
  List<String> withClocksJoined(Row row) {
    List<String> cells = new ArrayList<>();
    for (String cell : row.cells) {
      int last = cells.size() - 1;
      if (separator == RecordSplitter.SPACES
          && last >= 0
          && CLOCK.matcher(cell).matches()
          && isValue(cells.get(last))) {
        cells.set(last, cells.get(last) + " " + cell);
      } else {
        cells.add(cell);
      }
    }
    return cells;
  }

  static TextHead of(RecordSplitter records, Mark head, char separator) {
    records.seek(head, separator, true);
    List<Row> rows = new ArrayList<>();
    int dataRows = 0;
    int cellCount = 0;
    for (Mark start = head;
        dataRows < ENOUGH_DATA_ROWS && cellCount < MAX_CELLS && records.next();
        start = records.mark()) {
      List<String> cells = new ArrayList<>(records.texts());
      if (records.startsAsComment) {
        cells.set(0, cells.get(0).replaceFirst("^(.)\\1*+", "").strip());
        if (separator == RecordSplitter.SPACES && cells.get(0).isEmpty()) {
          cells.remove(0);
        }
      }
      int quoted =
          (int) Arrays.stream(records.cells, 0, records.count).filter(Cell::isQuoted).count();
      Row row = new Row(cells, records.startsAsComment, quoted, start, records.mark());
      cellCount += cells.size() + 1;
      if (row.width() > 0) {
        rows.add(row);
        dataRows = !row.isComment && 2 * row.countValues() >= row.width() ? dataRows + 1 : 0;
      }
    }
    return new TextHead(separator, rows);
  }

  /** The number of cells that most of the last rows have, or 0 if they disagree. */
  int usualWidth() {
    List<Integer> widths =
        rows.stream().filter(Row::mayBeData).map(row -> row.cells.size()).toList();
    List<Integer> last =
        widths.subList(Math.max(0, widths.size() - ENOUGH_DATA_ROWS / 2), widths.size());
    return last.stream()
        .filter(width -> 2 * Collections.frequency(last, width) >= last.size())
        .reduce((a, b) -> b)
        .orElse(0);
  }
}
