package org.spindrift.io.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.Locale;
import java.util.Set;

/** One cell of the current row. It is reused for each row, so that reading allocates nothing. */
final class Cell {
  private static final Charset WINDOWS_1252 = Charset.forName("windows-1252");
  private static final Set<String> MISSING_WORDS =
      Set.of(
          "", "na", "n/a", "#n/a", "<na>", "nan", "-nan", "mm", "null", "none", "-", "--", "?",
          ".");

  /** Only Parquet has cells that are not text. */
  enum Type {
    TEXT,
    NUMBER,
    INSTANT,
    LOCAL_TIME
  }

  Type type = Type.TEXT;
  byte[] bytes = {};
  int from;
  int to;
  double number;
  long micros;

  static Cell of(String text) {
    Cell cell = new Cell();
    cell.set(text);
    return cell;
  }

  static boolean meansMissing(String text) {
    return MISSING_WORDS.contains(text.toLowerCase(Locale.ROOT));
  }

  void set(byte[] source, int first, int end) {
    type = Type.TEXT;
    bytes = source;
    from = first;
    to = end;
  }

  void set(String text) {
    set(text.getBytes(UTF_8));
  }

  void set(byte[] source) {
    set(source, 0, source.length);
  }

  /** Sets this cell to the given columns of the row, separated by spaces. */
  void join(RowCursor row, int[] columns) {
    to = 0;
    for (int i = 0; i < columns.length; i++) {
      Cell part = row.cell(columns[i]).asText();
      int length = part.length();
      if (to + length + 1 > bytes.length) {
        bytes = Arrays.copyOf(bytes, 2 * (to + length + 1));
      }
      if (i > 0) {
        bytes[to++] = ' ';
      }
      System.arraycopy(part.bytes, part.from, bytes, to, length);
      to += length;
    }
  }

  Cell asText() {
    return type == Type.TEXT ? this : of(toString());
  }

  boolean isEmpty() {
    return type == Type.TEXT && from == to;
  }

  int length() {
    return to - from;
  }

  ByteBuffer copy() {
    return ByteBuffer.wrap(Arrays.copyOfRange(bytes, from, to));
  }

  /** Bytes that are not UTF-8 are decoded as Windows-1252, which extends Latin-1. */
  @Override
  public String toString() {
    return switch (type) {
      case NUMBER ->
          number == (long) number ? Long.toString((long) number) : Double.toString(number);
      case INSTANT -> DateParser.format(micros);
      case LOCAL_TIME -> DateParser.format(micros).replace("T00:00:00Z", "").replace("Z", "");
      case TEXT ->
          decoded()
              .replace("\"\"", "\"")
              .replace("\uFEFF", "")
              .replace('\u00A0', ' ')
              .replace('\u202F', ' ')
              .strip();
    };
  }

  private String decoded() {
    String text = new String(bytes, from, to - from, UTF_8);
    return text.indexOf('\uFFFD') < 0 ? text : new String(bytes, from, to - from, WINDOWS_1252);
  }
}
