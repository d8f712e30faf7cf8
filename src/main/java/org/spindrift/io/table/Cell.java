package org.spindrift.io.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.charset.Charset;
import java.text.Normalizer;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.apache.commons.lang3.StringUtils;

/** One cell of the current row. It is reused for each row, so that reading allocates nothing. */
final class Cell {
  private static final int LONG_DIGITS = 20;
  private static final Charset WINDOWS_1252 = Charset.forName("windows-1252");

  /** What a spreadsheet writes for a formula that has no value. */
  static final List<String> ERROR_VALUES =
      List.of("#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NUM!", "#NAME?", "#NULL!");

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
    cell.set(text.getBytes(UTF_8));
    return cell;
  }

  static boolean meansMissing(String text) {
    return MISSING_WORDS.contains(text.toLowerCase(Locale.ROOT)) || ERROR_VALUES.contains(text);
  }

  /** The same for names that differ only in case, in the width of letters or by a final stop. */
  static String looseForm(String name) {
    String plain = Normalizer.normalize(name, Normalizer.Form.NFKC).toLowerCase(Locale.ROOT);
    return StringUtils.stripEnd(plain, ". ");
  }

  void set(byte[] source, int first, int end) {
    type = Type.TEXT;
    bytes = source;
    from = first;
    to = end;
  }

  void set(byte[] source) {
    set(source, 0, source.length);
  }

  void setNumber(double value) {
    type = Type.NUMBER;
    number = value;
  }

  void setTime(Type kind, long value) {
    if (value < -Long.MAX_VALUE / 4 || value > Long.MAX_VALUE / 4) {
      throw new ArithmeticException("a timestamp is out of range");
    }
    type = kind;
    micros = value;
  }

  /** Only for a cell that shares its bytes with nothing. */
  void setDigits(long value, boolean isUnsigned) {
    boolean isNegative = value < 0 && !isUnsigned;
    set(bytes.length == LONG_DIGITS ? bytes : new byte[LONG_DIGITS], LONG_DIGITS, LONG_DIGITS);
    long rest = isNegative ? -value : value;
    do {
      // Halving first makes the division unsigned.
      long tens = (rest >>> 1) / 5;
      bytes[--from] = (byte) ('0' + rest - 10 * tens);
      rest = tens;
    } while (rest != 0);
    if (isNegative) {
      bytes[--from] = '-';
    }
  }

  void append(Cell part, boolean afterSpace) {
    if (to + part.length() + 1 > bytes.length) {
      bytes = Arrays.copyOf(bytes, 2 * (to + part.length() + 1));
    }
    if (afterSpace) {
      bytes[to++] = ' ';
    }
    System.arraycopy(part.bytes, part.from, bytes, to, part.length());
    to += part.length();
  }

  boolean isTimestamp() {
    return type == Type.INSTANT || type == Type.LOCAL_TIME;
  }

  /** Whether this is text with that character. */
  boolean has(char character) {
    for (int at = from; type == Type.TEXT && at < to; at++) {
      if (bytes[at] == character) {
        return true;
      }
    }
    return false;
  }

  Cell asText() {
    return type == Type.TEXT ? this : of(toString());
  }

  boolean isEmpty() {
    return type == Type.TEXT && from == to;
  }

  boolean startsWithDigit() {
    int at = from + (length() > 1 && bytes[from] == '-' ? 1 : 0);
    return at < to && bytes[at] >= '0' && bytes[at] <= '9';
  }

  /** Only for a cell of a text. */
  boolean isQuoted() {
    return from > 0 && bytes[from - 1] == '"';
  }

  int length() {
    return to - from;
  }

  /** Bytes that are not UTF-8 are decoded as Windows-1252, which extends Latin-1. */
  @Override
  public String toString() {
    if (type == Type.NUMBER) {
      return number == (long) number ? Long.toString((long) number) : Double.toString(number);
    }
    if (type != Type.TEXT) {
      String instant = DateParser.format(micros);
      return type == Type.INSTANT ? instant : instant.replaceFirst("(T00:00:00)?Z", "");
    }
    String text = new String(bytes, from, length(), UTF_8);
    text = text.indexOf('\uFFFD') < 0 ? text : new String(bytes, from, length(), WINDOWS_1252);
    // macOS keeps an accent apart from its letter.
    text = text.length() == length() ? text : Normalizer.normalize(text, Normalizer.Form.NFC);
    text = text.replace("\"\"", "\"").replace("\uFEFF", "").replace("\u200B", "");
    return text.replace('\u00A0', ' ').replace('\u202F', ' ').strip();
  }
}
