package org.spindrift.io.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.EnumMap;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/**
 * Parses the numbers of one file, and records what they show of its decimal mark. It reads bytes
 * directly, since with {@link Double#parseDouble} a table takes twice as long.
 */
final class NumberParser {
  private static final double[] POWERS_OF_TEN =
      IntStream.rangeClosed(0, 22).mapToDouble(n -> Double.parseDouble("1e" + n)).toArray();
  private static final int EXACT_DIGITS = 15;
  private static final Pattern GROUPED =
      Pattern.compile(
          "[+-]?[1-9][0-9]{0,2}([.,' ])[0-9]{3}(?:\\1[0-9]{3}){0,9}(?:(?!\\1)([.,])[0-9]*+)?");

  // A minus, an en dash, an apostrophe, a thin space, and the full-width forms of East Asia.
  private static final String TYPOGRAPHIC = "\u2212\u2013\u2019\u2009＋－．，０１２３４５６７８９";
  private static final String PLAIN = "--' +-.,0123456789";

  private final char declaredMark;
  private final Map<Integer, String> units = new HashMap<>();

  /** The first cell that gives each kind of evidence. */
  private final Map<Evidence, Example> examples = new EnumMap<>(Evidence.class);

  private final RowCursor cursor;
  private final boolean hasSemicolons;
  private boolean sawSmallInteger;
  private boolean lastWasInteger;

  /** A mark that is certainly decimal, or that may also separate thousands. */
  private enum Evidence {
    POINT,
    COMMA,
    AMBIGUOUS_POINT,
    AMBIGUOUS_COMMA
  }

  private record Example(int line, int column, String text) {}

  NumberParser(RowCursor cursor, @Nullable Character decimal) {
    this.cursor = cursor;
    declaredMark = decimal == null ? 0 : decimal;
    hasSemicolons = cursor.hasSemicolons();
  }

  /** An observed value, or NaN unless the cell is a finite number. */
  double value(int column) {
    double value = number(column);
    // 963 beside 1.120, between semicolons, is how a German spreadsheet writes 1120.
    sawSmallInteger |= hasSemicolons && lastWasInteger && Math.abs(value) < 1000;
    return value;
  }

  /** NaN unless the cell is a finite number. */
  double number(int column) {
    Cell cell = cursor.cells[column];
    double value = cell.type == Cell.Type.NUMBER ? cell.number : Double.NaN;
    if (cell.type == Cell.Type.TEXT) {
      value = parsePlain(cell, column);
      value = Double.isNaN(value) && mayHaveDigit(cell) ? parseFormatted(cell, column) : value;
    }
    return Double.isFinite(value) ? value : Double.NaN;
  }

  private boolean allows(int mark) {
    return declaredMark == 0 || mark == declaredMark;
  }

  private static boolean mayHaveDigit(Cell cell) {
    for (int i = cell.from; i < cell.to; i++) {
      // A full-width digit begins with the byte EF.
      if ((cell.bytes[i] >= '0' && cell.bytes[i] <= '9') || cell.bytes[i] == (byte) 0xEF) {
        return true;
      }
    }
    return false;
  }

  /**
   * Parses a number without thousands separators. Fifteen digits and powers of ten up to 22 are
   * exact in a double, so one multiplication or division rounds correctly (Clinger 1990).
   */
  private double parsePlain(Cell cell, int column) {
    byte[] bytes = cell.bytes;
    int end = cell.to;
    int at = cell.from;
    boolean isNegative = at < end && bytes[at] == '-';
    at += isNegative || (at < end && bytes[at] == '+') ? 1 : 0;
    int first = at;
    int mark = -1;
    long digits = 0;
    for (; at < end; at++) {
      int digit = bytes[at] - '0';
      if (digit >= 0 && digit <= 9) {
        digits = 10 * digits + digit;
      } else if (mark < 0 && (bytes[at] == '.' || bytes[at] == ',') && allows(bytes[at])) {
        mark = at;
      } else {
        break;
      }
    }
    int count = at - first - (mark < 0 ? 0 : 1);
    int decimals = mark < 0 ? 0 : at - mark - 1;
    int exponent = at == end ? 0 : exponent(bytes, at, end);
    if (count == 0 || exponent == Integer.MIN_VALUE) {
      return Double.NaN;
    }
    lastWasInteger = mark < 0;
    if (mark >= 0) {
      boolean isShort = mark > first && mark - first <= 3 && bytes[first] != '0';
      recordMark(bytes[mark], isShort && decimals == 3 && at == end, column);
    }
    int power = exponent - decimals;
    double magnitude;
    if (count <= EXACT_DIGITS && Math.abs(power) < POWERS_OF_TEN.length) {
      magnitude = power < 0 ? digits / POWERS_OF_TEN[-power] : digits * POWERS_OF_TEN[power];
    } else {
      String mantissa = new String(bytes, first, at - first, UTF_8).replace(',', '.');
      magnitude = Double.parseDouble(exponent == 0 ? mantissa : mantissa + "e" + exponent);
    }
    return isNegative ? -magnitude : magnitude;
  }

  /** Fortran may write D for E. Returns the least int if the exponent is malformed. */
  private static int exponent(byte[] bytes, int from, int end) {
    int letter = bytes[from] | ' ';
    int at = from + 1;
    boolean isNegative = at < end && bytes[at] == '-';
    at += isNegative || (at < end && bytes[at] == '+') ? 1 : 0;
    if ((letter != 'e' && letter != 'd') || at == end || end - at > 4) {
      return Integer.MIN_VALUE;
    }
    int exponent = 0;
    for (; at < end; at++) {
      if (bytes[at] < '0' || bytes[at] > '9') {
        return Integer.MIN_VALUE;
      }
      exponent = 10 * exponent + bytes[at] - '0';
    }
    return isNegative ? -exponent : exponent;
  }

  /** Parses a number with typographic signs, thousands separators, or its column's unit. */
  private double parseFormatted(Cell cell, int column) {
    String text = StringUtils.replaceChars(cell.toString(), TYPOGRAPHIC, PLAIN);
    String unit = units.computeIfAbsent(column, cursor.header()::unit);
    if (text.endsWith(unit) && !unit.isEmpty() && !Character.isDigit(unit.charAt(0))) {
      text = text.substring(0, text.length() - unit.length()).strip();
    }
    double value = parsePlain(Cell.of(text), column);
    Matcher grouped = GROUPED.matcher(text);
    if (!Double.isNaN(value) || !grouped.matches()) {
      return value;
    }
    char thousands = grouped.group(1).charAt(0);
    char decimal =
        grouped.group(2) != null
            ? grouped.group(2).charAt(0)
            : thousands == ',' ? '.' : thousands == '.' ? ',' : declaredMark;
    if (!allows(decimal)) {
      return Double.NaN;
    }
    if (decimal != 0) {
      recordMark(decimal, false, column);
    }
    return Double.parseDouble(text.replace(grouped.group(1), "").replace(',', '.'));
  }

  private void recordMark(int mark, boolean isAmbiguous, int column) {
    Evidence certain = mark == '.' ? Evidence.POINT : Evidence.COMMA;
    Evidence ambiguous = mark == '.' ? Evidence.AMBIGUOUS_POINT : Evidence.AMBIGUOUS_COMMA;
    Evidence kind = isAmbiguous ? ambiguous : certain;
    if (!examples.containsKey(kind)) {
      examples.put(kind, new Example(cursor.line, column, cursor.cells[column].toString()));
    }
  }

  boolean hasDecimalCommas() {
    return declaredMark == 0 ? examples.containsKey(Evidence.COMMA) : declaredMark == ',';
  }

  /** Throws if the file's numbers could have been read in two ways. */
  void finish() {
    if (declaredMark != 0) {
      return;
    }
    Example comma = examples.get(Evidence.COMMA);
    Example point = examples.get(Evidence.POINT);
    Example suspect = comma == null ? examples.get(Evidence.AMBIGUOUS_COMMA) : null;
    String complaint = "may have decimals or thousands; set decimal = comma or decimal = point";
    if (comma != null && point != null) {
      suspect = comma.line >= point.line ? comma : point;
      int earlier = Math.min(comma.line, point.line);
      complaint =
          "has another decimal mark than line %d; write all numbers alike".formatted(earlier);
    } else if (suspect == null && point == null && (comma != null || sawSmallInteger)) {
      suspect = examples.get(Evidence.AMBIGUOUS_POINT);
    }
    if (suspect != null) {
      throw cursor.header().cellError(suspect.line, suspect.column, suspect.text, complaint);
    }
  }
}
