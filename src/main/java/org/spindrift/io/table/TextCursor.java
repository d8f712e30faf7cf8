package org.spindrift.io.table;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.spindrift.io.files.Location;
import org.spindrift.settings.InputException;
import org.spindrift.settings.TextValues;

/** The observations of a text: its rows, but for titles, headers, comments and blank lines. */
final class TextCursor implements RowCursor {
  private final Location file;
  private final TextInput text;
  private final RecordSplitter records;
  private final TextLayout layout;
  private final Header header;
  private final boolean isCommentDeclared;
  private final List<ByteBuffer> headingEnds;
  private boolean countsRows;
  private boolean hasRows;
  private boolean beginsWithName;

  private TextCursor(Location file, TextInput text, TableRequest request) {
    this.file = file;
    this.text = text;
    String comment = request.dialect().comment();
    isCommentDeclared = comment != null;
    text.begin(request.dialect().encoding());
    records = new RecordSplitter(file, text, comment == null ? "#%" : comment);
    layout = TextLayout.find(file, records, request);
    header = layout.header(file);
    if (layout.width() > TableLimits.COLUMNS) {
      throw header.error("the table has more than the limit of 100,000 columns; use a long layout");
    }
    headingEnds =
        layout.headings().stream()
            .map(row -> Cell.of(row.cells().get(layout.width() - 1)).copy())
            .toList();
    records.seek(layout.body(), layout.separator(), false);
  }

  static TextCursor open(Location file, TableRequest request) {
    TextInput text = new TextInput(file);
    try {
      return new TextCursor(file, text, request);
    } catch (RuntimeException e) {
      text.close();
      throw e;
    }
  }

  char separator() {
    return layout.separator();
  }

  @Override
  public Header header() {
    return header;
  }

  @Override
  public String format() {
    return Stream.concat(Stream.of(layout.describe()), text.traits().stream())
        .collect(Collectors.joining(", "));
  }

  @Override
  public void select(BitSet columns, boolean counts) {
    countsRows = counts;
  }

  @Override
  public boolean next() {
    int blank = 0;
    while (records.next()) {
      if (records.isMarked()) {
        checkComment();
      } else if (isBlank()) {
        blank = hasRows && blank == 0 ? records.line() : blank;
      } else if (!repeatsHeading()) {
        if (countsRows && blank > 0) {
          throw new InputException(
              "%s:%d: the row is blank, and with no column of times it may be a missing value; write NA in it, or remove it"
                  .formatted(file, blank));
        }
        checkShape();
        beginsWithName |= !hasRows && !startsWithDigit(cell(0));
        hasRows = true;
        return true;
      }
    }
    return false;
  }

  /** Where the first column holds names, one may begin with the mark of a comment. */
  private void checkComment() {
    if (!isCommentDeclared
        && (beginsWithName
            || (!hasRows && !startsWithDigit(Cell.of(cell(0).toString().substring(1)))))
        && records.count() == layout.width()
        && cell(0).toString().matches(".\\S++")
        && IntStream.range(1, layout.width()).anyMatch(i -> startsWithDigit(cell(i)))) {
      throw error(
          "the row may be a comment, or that of %s; set comment = \"#\" to skip such rows, or comment = none to read them"
              .formatted(TextValues.quoted(cell(0).toString())));
    }
  }

  private static boolean startsWithDigit(Cell cell) {
    int at = cell.from + (cell.to - cell.from > 1 && cell.bytes[cell.from] == '-' ? 1 : 0);
    return at < cell.to && cell.bytes[at] >= '0' && cell.bytes[at] <= '9';
  }

  /** In a lone column pandas writes a missing value as an empty quotation. */
  private boolean isBlank() {
    for (int i = 0; i < records.count(); i++) {
      // A row of dashes has no time, and stands for units that there are not.
      Cell cell = cell(i);
      boolean isDash = cell.to - cell.from == 1 && cell.bytes[cell.from] == '-';
      if (!cell.isEmpty() && (countsRows || !isDash)) {
        return false;
      }
    }
    Cell first = cell(0);
    return !(countsRows
        && layout.width() == 1
        && first.from > 0
        && first.bytes[first.from - 1] == '"');
  }

  /** Files that were joined end to end repeat their headers. */
  private boolean repeatsHeading() {
    if (records.count() < layout.width()) {
      return false;
    }
    Cell last = cell(layout.width() - 1);
    for (int i = 0; i < headingEnds.size(); i++) {
      byte[] end = headingEnds.get(i).array();
      List<String> heading = layout.headings().get(i).cells();
      if (end.length == last.to - last.from
          && Arrays.equals(end, 0, end.length, last.bytes, last.from, last.to)
          && IntStream.range(0, layout.width())
              .allMatch(column -> cell(column).toString().equals(heading.get(column)))) {
        return true;
      }
    }
    return false;
  }

  private void checkShape() {
    int width = layout.width();
    for (int i = 0;
        layout.separator() == RecordSplitter.SPACES
            && records.count() > width
            && i + 1 < records.count();
        i++) {
      if (startsWithDigit(cell(i)) && isClock(cell(i + 1))) {
        records.fuse(i);
      }
    }
    boolean fits = records.count() >= width;
    for (int i = 0; i < records.count(); i++) {
      fits &= i < width || cell(i).isEmpty();
      if (cell(i).to - cell(i).from > TableLimits.CELL_BYTES) {
        throw error(
            "cell %d is longer than the limit of 65,536 bytes; look for a stray quote"
                .formatted(i + 1));
      }
    }
    if (!fits) {
      throw error(
          "the row has %d cells and the table %d columns; give every row a cell for each column, begin a comment with #, or set separator or skip"
              .formatted(records.count(), width));
    }
  }

  private static boolean isClock(Cell cell) {
    return cell.to - cell.from > 2
        && (cell.bytes[cell.from + 1] == ':' || cell.bytes[cell.from + 2] == ':');
  }

  @Override
  public Cell cell(int column) {
    return records.cell(column);
  }

  @Override
  public int line() {
    return records.line();
  }

  private InputException error(String cause) {
    return new InputException("%s:%d: %s".formatted(file, line(), cause));
  }

  @Override
  public void close() {
    text.close();
  }
}
