package org.spindrift.io.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.Locale;
import java.util.Set;

/**
 * One cell of the current row. It is filled again for each row, so that reading makes no objects.
 */
final class Cell {
  private static final Charset WESTERN = Charset.forName("windows-1252");
  private static final Set<String> ABSENT =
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

  static boolean isAbsent(String text) {
    return ABSENT.contains(text.toLowerCase(Locale.ROOT));
  }

  void set(byte[] source, int first, int end) {
    type = Type.TEXT;
    bytes = source;
    from = first;
    to = end;
  }

  void set(String text) {
    byte[] encoded = text.getBytes(UTF_8);
    set(encoded, 0, encoded.length);
  }

  /** Becomes these cells of the row, with a space between them. */
  void join(RowCursor row, int[] columns) {
    to = 0;
    for (int i = 0; i < columns.length; i++) {
      Cell part = row.cell(columns[i]).asText();
      int length = part.to - part.from;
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

  ByteBuffer copy() {
    return ByteBuffer.wrap(Arrays.copyOfRange(bytes, from, to));
  }

  /** Bytes that are not UTF-8 are taken for Latin-1, as Windows extends it. */
  @Override
  public String toString() {
    return switch (type) {
      case NUMBER ->
          number == (long) number ? Long.toString((long) number) : Double.toString(number);
      case INSTANT -> DateParser.shown(micros);
      case LOCAL_TIME -> DateParser.shown(micros).replace("T00:00:00Z", "").replace("Z", "");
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
    return text.indexOf('\uFFFD') < 0 ? text : new String(bytes, from, to - from, WESTERN);
  }
}
