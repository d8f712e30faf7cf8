package org.spindrift.io.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.spindrift.settings.TextValues;

/** The data rows of a text file. Titles, headers, comments and blank lines are skipped. */
final class TextCursor extends RowCursor {
  private final TextInput text;
  private final RecordSplitter records;
  final TextLayout layout;
  private final Header header;
  private final boolean isCommentDeclared;

  /** The last cell of each header row, which quickly tells most rows from a repeated header. */
  private final List<byte[]> lastHeaderCells = new ArrayList<>();

  private boolean countsRows;
  private boolean hasRows;
  private boolean beginsWithName;

  TextCursor(TextInput text, TableRequest request) {
    this.text = text;
    String comment = request.dialect().comment();
    isCommentDeclared = comment != null;
    text.begin(request.dialect().encoding());
    records = new RecordSplitter(text, comment == null ? "#%" : comment);
    layout = TextLayout.find(text.file, records, request);
    header = layout.header(text.file);
    if (layout.width() > TableLimits.COLUMNS) {
      throw header.error("the table has more than the limit of 100,000 columns; use a long layout");
    }
    for (TextHead.Row row : layout.headerRows()) {
      lastHeaderCells.add(Cell.of(row.cells().get(layout.width() - 1)).bytes);
    }
    records.seek(layout.body(), layout.sample().separator(), false);
  }

  @Override
  Header header() {
    return header;
  }

  @Override
  String format() {
    return text.traits.stream().reduce(layout.describe(), (all, trait) -> all + ", " + trait);
  }

  @Override
  void select(BitSet columns, boolean counts) {
    countsRows = counts;
  }

  @Override
  boolean next() {
    int firstBlankLine = 0;
    while (records.next()) {
      cells = records.cells;
      line = records.line;
      if (records.startsAsComment) {
        checkComment();
      } else if (isBlank()) {
        firstBlankLine = hasRows && firstBlankLine == 0 ? records.line : firstBlankLine;
      } else if (!repeatsHeader()) {
        if (countsRows && firstBlankLine > 0) {
          throw records.error(
              firstBlankLine,
              "the row is blank, and with no column of times it may be a missing value; write NA in"
                  + " it, or remove it");
        }
        checkShape();
        beginsWithName |= !hasRows && !startsWithDigit(cells[0]);
        hasRows = true;
        return true;
      }
    }
    return false;
  }

  /** Throws if a comment may be a row whose first cell is a name that begins with the mark. */
  private void checkComment() {
    if (!isCommentDeclared
        && (beginsWithName
            || (!hasRows && !startsWithDigit(Cell.of(cells[0].toString().substring(1)))))
        && records.count == layout.width()
        && cells[0].toString().matches(".\\S++")
        && IntStream.range(1, layout.width()).anyMatch(i -> startsWithDigit(cells[i]))) {
      throw records.error(
          line,
          "the row may be a comment, or that of %s; set comment = \"#\" to skip such rows, or"
              + " comment = none to read them",
          TextValues.quoted(cells[0].toString()));
    }
  }

  private static boolean startsWithDigit(Cell cell) {
    int at = cell.from + (cell.length() > 1 && cell.bytes[cell.from] == '-' ? 1 : 0);
    return at < cell.to && cell.bytes[at] >= '0' && cell.bytes[at] <= '9';
  }

  /** A quoted empty cell in a single column is not blank: pandas writes a missing value so. */
  private boolean isBlank() {
    for (int i = 0; i < records.count; i++) {
      // A row of dashes has no time: it is a row of units for columns that have none.
      Cell cell = cells[i];
      boolean isDash = cell.length() == 1 && cell.bytes[cell.from] == '-';
      if (!cell.isEmpty() && (countsRows || !isDash)) {
        return false;
      }
    }
    Cell first = cells[0];
    return !(countsRows
        && layout.width() == 1
        && first.from > 0
        && first.bytes[first.from - 1] == '"');
  }

  /** Concatenated files repeat their headers. */
  private boolean repeatsHeader() {
    if (records.count < layout.width()) {
      return false;
    }
    Cell last = cells[layout.width() - 1];
    for (int i = 0; i < lastHeaderCells.size(); i++) {
      byte[] end = lastHeaderCells.get(i);
      List<String> headerCells = layout.headerRows().get(i).cells();
      if (end.length == last.length()
          && Arrays.equals(end, 0, end.length, last.bytes, last.from, last.to)
          && IntStream.range(0, layout.width())
              .allMatch(column -> cells[column].toString().equals(headerCells.get(column)))) {
        return true;
      }
    }
    return false;
  }

  private void checkShape() {
    int width = layout.width();
    if (layout.sample().separator() == RecordSplitter.SPACES) {
      // A date and its time of day are one cell, though a space lies between them.
      for (int i = 0; records.count > width && i + 1 < records.count; i++) {
        if (startsWithDigit(cells[i]) && isTimeOfDay(cells[i + 1])) {
          records.mergeWithNext(i);
        }
      }
    }
    boolean fits = records.count >= width;
    for (int i = 0; i < records.count; i++) {
      fits &= i < width || cells[i].isEmpty();
      if (cells[i].length() > TableLimits.CELL_BYTES) {
        throw records.error(
            line,
            "cell %d is longer than the limit of 65,536 bytes; look for a stray quote",
            i + 1);
      }
    }
    if (!fits) {
      throw records.error(
          line,
          "the row has %d cells and the table %d columns; give every row a cell for each column,"
              + " begin a comment with #, or set separator or skip",
          records.count,
          width);
    }
  }

  private static boolean isTimeOfDay(Cell cell) {
    return cell.length() > 2
        && (cell.bytes[cell.from + 1] == ':' || cell.bytes[cell.from + 2] == ':');
  }
}
