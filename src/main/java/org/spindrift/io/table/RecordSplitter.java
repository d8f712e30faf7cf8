package org.spindrift.io.table;

import java.util.Arrays;
import org.spindrift.io.files.Location;
import org.spindrift.settings.InputException;

/**
 * Splits text into rows of cells, with quotes as in RFC 4180. Cells point into the buffer: a
 * library's string for each would take most of the time of reading a large table.
 */
final class RecordSplitter {
  /** Stands for any run of spaces and tabs. */
  static final char SPACES = ' ';

  private static final int HEAD_LINES = 64;
  private static final int MORE = -1;
  private static final int STRAY = -2;

  private final Location file;
  private final TextInput text;
  private final String marks;
  private byte[] buffer = new byte[1 << 17];
  private Cell[] cells = {};
  private int position;
  private int limit;
  private boolean isAtEnd;
  private boolean isPeeking;
  private char separator = '\n';
  private int count;
  private int line;
  private int nextLine = 1;
  private boolean isMarked;

  /** A place in the head of the text. */
  record Mark(int position, int line) {}

  /** Takes the characters that may begin a comment. */
  RecordSplitter(Location file, TextInput text, String marks) {
    this.file = file;
    this.text = text;
    this.marks = marks;
  }

  /** Skips lines, and loads the head that follows, in which one may then move freely. */
  Mark head(int skip) {
    while (nextLine <= skip && (position < limit || !isAtEnd)) {
      if (position == limit || !scan(false)) {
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

  /** One who peeks stays in the head, and is forgiven stray quotes. */
  void seek(Mark mark, char newSeparator, boolean peeks) {
    position = mark.position;
    nextLine = mark.line;
    separator = newSeparator;
    isPeeking = peeks;
  }

  boolean next() {
    while (position == limit || !scan(true)) {
      if (isAtEnd || isPeeking) {
        return false;
      }
      fill();
    }
    return true;
  }

  boolean isWhole() {
    return isAtEnd;
  }

  int count() {
    return count;
  }

  Cell cell(int column) {
    return cells[column];
  }

  int line() {
    return line;
  }

  /** Whether the row begins as a comment does. */
  boolean isMarked() {
    return isMarked;
  }

  /** Makes one cell of this and the next. */
  void fuse(int column) {
    Cell spare = cells[column + 1];
    cells[column].to = spare.to;
    System.arraycopy(cells, column + 2, cells, column + 1, --count - column - 1);
    cells[count] = spare;
  }

  private void fill() {
    System.arraycopy(buffer, position, buffer, 0, limit - position);
    limit -= position;
    position = 0;
    if (limit == buffer.length) {
      if (limit >= TableLimits.ROW_BYTES) {
        throw error("the row is longer than the limit of 16 MB; look for a stray quote");
      }
      buffer = Arrays.copyOf(buffer, 2 * limit);
    }
    limit = text.read(buffer, limit);
    isAtEnd = limit < buffer.length;
  }

  /** Takes one row, unless the buffer ends within it. */
  private boolean scan(boolean heedsQuotes) {
    int at = afterBlanks(position);
    isMarked =
        at < limit
            && marks.indexOf(buffer[at]) >= 0
            && !(at + 3 < limit && buffer[at + 1] == 'N' && buffer[at + 2] == '/');
    count = 0;
    int breaks = 1;
    while (true) {
      boolean isQuoted = heedsQuotes && at < limit && buffer[at] == '"';
      int end = isQuoted ? quoted(at + 1) : plain(at);
      if (end == STRAY) {
        if (isPeeking || isMarked) {
          return scan(false);
        }
        throw error("there is a stray quote; close it, and double any quote within a quoted cell");
      }
      if (end == MORE || (end + 1 >= limit && !isAtEnd)) {
        return false;
      }
      for (int i = at; isQuoted && i < end; i++) {
        breaks += buffer[i] == '\n' || (buffer[i] == '\r' && buffer[i + 1] != '\n') ? 1 : 0;
      }
      at = separator == SPACES ? afterBlanks(end) : end;
      if (at + 1 >= limit && !isAtEnd) {
        return false;
      }
      if (at == limit || isBreak(buffer[at])) {
        break;
      }
      at = afterBlanks(separator == SPACES ? at : at + 1);
    }
    boolean isPair = at + 1 < limit && buffer[at] == '\r' && buffer[at + 1] == '\n';
    position = Math.min(limit, at + (isPair ? 2 : 1));
    line = nextLine;
    nextLine += breaks;
    if (nextLine < 0) {
      throw new InputException(file + " has more than the limit of two billion lines; split it");
    }
    return true;
  }

  private int plain(int from) {
    byte[] bytes = buffer;
    int end = from;
    while (end < limit
        && bytes[end] != separator
        && (bytes[end] > '\r'
            || !(isBreak(bytes[end]) || (separator == SPACES && bytes[end] == '\t')))) {
      end++;
    }
    add(from, end);
    return end;
  }

  private int quoted(int from) {
    for (int at = from; at < limit; at++) {
      if (isMarked && isBreak(buffer[at])) {
        return STRAY;
      }
      if (buffer[at] == '"') {
        if (at + 1 < limit && buffer[at + 1] == '"') {
          at++;
          continue;
        }
        add(Math.min(at, afterBlanks(from)), at);
        int end = afterBlanks(at + 1);
        boolean isClosed =
            end == limit
                || isBreak(buffer[end])
                || buffer[end] == separator
                || (separator == SPACES && end > at + 1);
        return isClosed ? end : STRAY;
      }
    }
    return isAtEnd || isPeeking ? STRAY : MORE;
  }

  private void add(int from, int to) {
    int end = to;
    while (end > from && isBlank(buffer[end - 1])) {
      end--;
    }
    if (count == cells.length) {
      if (count > TableLimits.COLUMNS) {
        if (isPeeking) {
          return;
        }
        throw error("the row has more than the limit of 100,000 columns; use a long layout");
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

  private static boolean isBreak(byte b) {
    return b == '\n' || b == '\r';
  }

  private InputException error(String cause) {
    return new InputException("%s:%d: %s".formatted(file, nextLine, cause));
  }
}
