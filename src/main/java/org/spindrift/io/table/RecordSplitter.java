package org.spindrift.io.table;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import org.spindrift.settings.InputException;

/**
 * Splits text into rows of cells, with quotes as in RFC 4180. Cells point into the buffer, since
 * univocity, which makes a string for each, takes four times as long.
 */
final class RecordSplitter {
  /** As a separator, this means any run of spaces and tabs. */
  static final char SPACES = ' ';

  private static final int HEAD_LINES = 64;

  // Returned in place of the end of a cell.
  private static final int INCOMPLETE = -1;
  private static final int STRAY_QUOTE = -2;

  // The current row.
  Cell[] cells = {};
  int count;
  int line;
  boolean startsAsComment;

  /** Such a row is split without regard to quotes. It is an error, unless it is in a footer. */
  boolean hasStrayQuote;

  /** Whether the buffer holds the end of the text. */
  boolean isAtEnd;

  private final TextInput text;
  private final String commentMarks;
  private final int footerLines;
  private byte[] buffer = new byte[1 << 17];
  private int rowStart;
  private int position;
  private int limit;
  private boolean isPeeking;
  private char separator = '\n';
  private int nextLine = 1;

  /** A position in the head: the part of the text that is buffered to detect the layout. */
  record Mark(int position, int line) {}

  /** The text is taken to end {@code footerLines} before it does. */
  RecordSplitter(TextInput text, String commentMarks, int footerLines) {
    this.footerLines = footerLines;
    this.text = text;
    this.commentMarks = commentMarks;
  }

  /** Skips lines, and buffers the head that follows, within which {@link #seek} may then move. */
  Mark head(int skip) {
    while (nextLine <= skip && (position < limit || !isAtEnd)) {
      if (position == limit || !scanRow(false)) {
        fill();
      }
    }
    do {
      fill();
    } while (!isAtEnd
        && limit < TableLimits.ROW_BYTES
        && occurrences('\n') + occurrences('\r') < HEAD_LINES);
    return mark();
  }

  int occurrences(char wanted) {
    int found = 0;
    for (int i = position; i < limit && found < HEAD_LINES; i++) {
      found += buffer[i] == wanted ? 1 : 0;
    }
    return found;
  }

  Mark mark() {
    return new Mark(position, nextLine);
  }

  /** While peeking, reading stops at the end of the head. */
  void seek(Mark mark, char newSeparator, boolean peeks) {
    position = mark.position;
    nextLine = mark.line;
    separator = newSeparator;
    isPeeking = peeks;
  }

  boolean next() {
    hasStrayQuote = false;
    // Reading ahead shows when a row is near enough to the end to begin a footer.
    if (limit - position <= TableLimits.FOOTER_BYTES && !isAtEnd && !isPeeking) {
      fill();
    }
    while (position == limit || !scanRow(true)) {
      if (isAtEnd || isPeeking) {
        return false;
      }
      fill();
    }
    return true;
  }

  /**
   * Whether the rest of the text is short. It is then buffered, and {@link #seek} may move in it.
   */
  boolean isNearEnd() {
    return isAtEnd && limit - rowStart <= TableLimits.FOOTER_BYTES;
  }

  /** Where the current row begins. */
  Mark rowMark() {
    return new Mark(rowStart, line);
  }

  /** Near the end, the number of lines from the current row on. */
  int linesLeft() {
    int lines = 0;
    for (int end = limit; end > rowStart; end = lineStart(end)) {
      lines++;
    }
    return lines;
  }

  /** The start of the line that ends here, with or without a line break. */
  private int lineStart(int end) {
    int at = end - (buffer[end - 1] == '\n' ? 1 : 0);
    at -= at > 0 && buffer[at - 1] == '\r' ? 1 : 0;
    while (at > 0 && !isLineBreak(buffer[at - 1])) {
      at--;
    }
    return at;
  }

  List<String> texts() {
    return Arrays.stream(cells, 0, count).map(Cell::toString).toList();
  }

  /** Merges a cell with the next. */
  void mergeWithNext(int column) {
    Cell spare = cells[column + 1];
    cells[column].to = spare.to;
    System.arraycopy(cells, column + 2, cells, column + 1, --count - column - 1);
    cells[count] = spare;
  }

  private void fill() {
    if (isAtEnd) {
      return;
    }
    System.arraycopy(buffer, position, buffer, 0, limit - position);
    limit -= position;
    position = 0;
    if (limit == buffer.length) {
      if (limit >= TableLimits.ROW_BYTES) {
        throw error(nextLine, "the row is longer than the limit of 16 MB; look for a stray quote");
      }
      buffer = Arrays.copyOf(buffer, 2 * limit);
    }
    limit = text.read(buffer, limit);
    isAtEnd = limit < buffer.length;
    for (int i = 0; isAtEnd && i < footerLines; i++) {
      if (limit == 0) {
        throw new InputException(
            "%s has fewer than %d lines in its last 64 kB; lower skip-footer",
            text.file, footerLines);
      }
      limit = lineStart(limit);
    }
  }

  /** Splits the next row. Returns false if the buffer ends within it. */
  private boolean scanRow(boolean honoursQuotes) {
    int at = afterBlanks(position);
    startsAsComment = at < limit && commentMarks.indexOf(buffer[at]) >= 0 && !isErrorValue(at);
    count = 0;
    int lines = 1;
    while (true) {
      boolean isQuoted = honoursQuotes && at < limit && buffer[at] == '"';
      int end = isQuoted ? scanQuoted(at + 1) : scanUnquoted(at);
      if (end == STRAY_QUOTE) {
        hasStrayQuote = !startsAsComment;
        return scanRow(false);
      }
      if (end == INCOMPLETE || (end + 1 >= limit && !isAtEnd)) {
        return false;
      }
      for (int i = at; isQuoted && i < end; i++) {
        lines += buffer[i] == '\n' || (buffer[i] == '\r' && buffer[i + 1] != '\n') ? 1 : 0;
      }
      at = separator == SPACES ? afterBlanks(end) : end;
      if (at + 1 >= limit && !isAtEnd) {
        return false;
      }
      if (at == limit || isLineBreak(buffer[at])) {
        break;
      }
      at = afterBlanks(separator == SPACES ? at : at + 1);
    }
    boolean isCrLf = at + 1 < limit && buffer[at] == '\r' && buffer[at + 1] == '\n';
    rowStart = position;
    position = Math.min(limit, at + (isCrLf ? 2 : 1));
    line = nextLine;
    nextLine += lines;
    if (nextLine < 0) {
      throw new InputException(
          text.file + " has more than the limit of two billion lines; split it");
    }
    return true;
  }

  private boolean isErrorValue(int at) {
    if (at + 1 == limit || !Character.isUpperCase(buffer[at + 1])) {
      return false;
    }
    String start = new String(buffer, at, Math.min(8, limit - at), StandardCharsets.ISO_8859_1);
    return Cell.ERROR_VALUES.stream().anyMatch(start::startsWith);
  }

  private int scanUnquoted(int from) {
    byte[] bytes = buffer;
    int end = from;
    while (end < limit
        && bytes[end] != separator
        && (bytes[end] > '\r'
            || !(isLineBreak(bytes[end]) || (separator == SPACES && bytes[end] == '\t')))) {
      end++;
    }
    addCell(from, end);
    return end;
  }

  private int scanQuoted(int from) {
    for (int at = from; at < limit; at++) {
      if (startsAsComment && isLineBreak(buffer[at])) {
        return STRAY_QUOTE;
      }
      if (buffer[at] == '"') {
        if (at + 1 < limit && buffer[at + 1] == '"') {
          at++;
          continue;
        }
        addCell(Math.min(at, afterBlanks(from)), at);
        int end = afterBlanks(at + 1);
        boolean isClosed =
            end == limit
                || isLineBreak(buffer[end])
                || buffer[end] == separator
                || (separator == SPACES && end > at + 1);
        return isClosed ? end : STRAY_QUOTE;
      }
    }
    return isAtEnd || isPeeking ? STRAY_QUOTE : INCOMPLETE;
  }

  private void addCell(int from, int to) {
    int end = to;
    while (end > from && isBlank(buffer[end - 1])) {
      end--;
    }
    if (count == cells.length) {
      if (count > TableLimits.COLUMNS) {
        if (isPeeking) {
          return;
        }
        throw error(
            nextLine, "the row has more than the limit of 100,000 columns; use a long layout");
      }
      cells = Arrays.copyOf(cells, Math.min(2 * count + 8, TableLimits.COLUMNS + 1));
      Arrays.setAll(cells, i -> i < count ? cells[i] : new Cell());
    }
    cells[count++].set(buffer, from, end);
  }

  private int afterBlanks(int from) {
    int at = from;
    while (at < limit && isBlank(buffer[at])) {
      at++;
    }
    return at;
  }

  /** DOS ends a file with the byte 26, and fixed-width exports pad with zeros. */
  private boolean isBlank(byte b) {
    return b == ' ' || (b == '\t' && separator != '\t') || b == 26 || b == 0;
  }

  private static boolean isLineBreak(byte b) {
    return b == '\n' || b == '\r';
  }

  @SuppressWarnings("AnnotateFormatMethod")
  InputException error(int errorLine, String format, Object... parts) {
    return new InputException("%s:%d: %s", text.file, errorLine, format.formatted(parts));
  }
}
