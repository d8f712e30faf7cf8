package org.spindrift.io.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.spindrift.settings.InputException;
import org.spindrift.settings.TextValues;

/**
 * The data rows of a text file. Titles, headers, comments, blank lines and a footer are skipped.
 */
class TextCursor extends RowCursor {
  private static final int MOST_LINES_ADVISED = 20;

  private final TextInput text;
  private final RecordSplitter records;
  private final TextLayout layout;
  private final Header header;
  private final boolean isCommentDeclared;

  /** The last cell of each header row, which quickly tells most rows from a repeated header. */
  private final List<byte[]> lastHeaderCells = new ArrayList<>();

  /** Null if the footer is to be found. */
  private final @Nullable Integer footerLines;

  private @Nullable Footer footer;
  private List<String> skipped = List.of();

  /** The line of the last row that was seen while looking ahead. No footer begins above it. */
  private int lastRowAhead;

  private int firstRowLine = Integer.MAX_VALUE;

  private boolean countsRows;
  private boolean hasRows;
  private boolean beginsWithName;

  TextCursor(TextInput text, TableRequest request) {
    this.text = text;
    String comment = request.dialect().comment();
    isCommentDeclared = comment != null;
    text.begin(request.dialect().encoding());
    footerLines = request.dialect().skipFooter();
    records =
        new RecordSplitter(
            text, comment == null ? "#%" : comment, footerLines == null ? 0 : footerLines);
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
    return text.traits.stream().reduce(layout.describe(), (all, trait) -> all + ", " + trait)
        + (footerLines == null || footerLines == 0
            ? ""
            : ", lines skipped at the end: " + footerLines);
  }

  @Override
  void select(BitSet columns, boolean counts) {
    countsRows = counts;
  }

  @Override
  boolean hasSemicolons() {
    return layout.sample().separator() == ';';
  }

  @Override
  boolean holdsWords(int column) {
    return layout.holdsWords(column);
  }

  @Override
  void stopAt(Footer rule) {
    footer = footerLines == null ? rule : null;
  }

  @Override
  List<String> skipped() {
    return skipped;
  }

  @Override
  InputException withAdvice(InputException error) {
    Footer rule = footer;
    if (rule == null || line <= firstRowLine || !records.isNearEnd()) {
      return error;
    }
    int lines = records.linesLeft();
    do {
      if (lines > MOST_LINES_ADVISED || rule.isPlainRow(records.cells, records.count)) {
        return error;
      }
    } while (records.next());
    return new InputException(
        "%s; if the table ends above this line, set skip-footer = %d", error.getMessage(), lines);
  }

  @Override
  boolean next() {
    int blankLine = 0;
    boolean isBelowBlank = false;
    while (records.next()) {
      cells = records.cells;
      line = records.line;
      if (records.startsAsComment) {
        checkComment();
      } else if (isBlank()) {
        // A row of missing values would have its separators.
        boolean mayBeRow = hasRows && (records.count > 1 || layout.width() == 1);
        blankLine = mayBeRow && blankLine == 0 ? line : blankLine;
        isBelowBlank = true;
      } else if (!repeatsHeader()) {
        joinClocks();
        if (footer != null && (!hasRows || records.isNearEnd()) && endsAt(footer, isBelowBlank)) {
          return false;
        }
        if (countsRows && blankLine > 0) {
          throw records.error(
              blankLine,
              "the row is blank, and with no column of times it may be a missing value; write NA in"
                  + " it, or remove it");
        }
        checkShape();
        beginsWithName |= !hasRows && !cells[0].startsWithDigit();
        hasRows = true;
        return true;
      }
    }
    return false;
  }

  /** Whether a footer begins at the current line. If not, that line is still the current one. */
  private boolean endsAt(Footer rule, boolean isBelowBlank) {
    if (!hasRows) {
      firstRowLine = line;
      rule.setFirstRow(records.texts());
    } else if (line > lastRowAhead && !rule.isPlainRow(cells, records.count)) {
      RecordSplitter.Mark start = records.rowMark();
      Footer.Lines lines = rule.new Lines(isBelowBlank);
      if (acceptsRest(lines)) {
        skipped = List.of(lines.describe(header));
        return true;
      }
      lastRowAhead = records.line;
      records.seek(start, layout.sample().separator(), false);
      records.next();
      cells = records.cells;
      joinClocks();
    }
    rule.noteRow(cells);
    return false;
  }

  private boolean acceptsRest(Footer.Lines lines) {
    do {
      cells = records.cells;
      joinClocks();
      if (!records.startsAsComment && !isBlank() && !lines.accepts(records.texts(), records.line)) {
        return false;
      }
    } while (records.next());
    return true;
  }

  /** Throws if a comment may be a row whose first cell is a name that begins with the mark. */
  private void checkComment() {
    if (!isCommentDeclared
        && (beginsWithName
            || (!hasRows && !Cell.of(cells[0].toString().substring(1)).startsWithDigit()))
        && records.count == layout.width()
        && cells[0].toString().matches(".\\S++")
        && IntStream.range(1, layout.width()).anyMatch(i -> cells[i].startsWithDigit())) {
      throw records.error(
          line,
          "the row may be a comment, or that of %s; set comment = \"#\" to skip such rows, or"
              + " comment = none to read them",
          TextValues.quoted(cells[0].toString()));
    }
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
    return !(countsRows && layout.width() == 1 && cells[0].isQuoted());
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

  /** A date and its time of day are one cell, though a space lies between them. */
  private void joinClocks() {
    if (layout.sample().separator() == RecordSplitter.SPACES) {
      for (int i = 0; records.count > layout.width() && i + 1 < records.count; i++) {
        if (cells[i].startsWithDigit() && isTimeOfDay(cells[i + 1])) {
          records.mergeWithNext(i);
        }
      }
    }
  }

  /** In a text, a cell beyond the last column shows that those of its row are out of place. */
  boolean mayLieBeside(Cell cell) {
    return cell.isEmpty();
  }

  private void checkShape() {
    if (records.hasStrayQuote) {
      throw records.error(
          line, "there is a stray quote; close it, and double any quote within a quoted cell");
    }
    int width = layout.width();
    boolean fits = records.count >= width;
    for (int i = 0; i < records.count; i++) {
      fits &= i < width || mayLieBeside(cells[i]);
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
