package org.spindrift.io.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads the numbers of one file, and gathers what they show of its decimal mark. */
final class NumberParser {
  private static final double[] POWERS =
      IntStream.rangeClosed(0, 22).mapToDouble(n -> Double.parseDouble("1e" + n)).toArray();
  private static final int EXACT_DIGITS = 15;
  private static final Pattern GROUPED =
      Pattern.compile(
          "[+-]?[1-9][0-9]{0,2}([.,' ])[0-9]{3}(?:\\1[0-9]{3}){0,9}(?:(?!\\1)([.,])[0-9]*+)?");

  private final char declared;
  private final Evidence point = new Evidence();
  private final Evidence comma = new Evidence();
  private final RowCursor cursor;
  private final boolean isContinental;
  private boolean hasSmallWholeValue;
  private boolean isWhole;

  /** The first cells in which a mark surely begins decimals, and in which it may part thousands. */
  private static final class Evidence {
    @Nullable Sighting sure;
    @Nullable Sighting doubtful;
  }

  private record Sighting(int line, int column, String text) {}

  NumberParser(RowCursor cursor, @Nullable Character decimal) {
    this.cursor = cursor;
    declared = decimal == null ? 0 : decimal;
    isContinental = cursor instanceof TextCursor text && text.separator() == ';';
  }

  /** An observed value, or NaN unless the cell is a finite number. */
  double value(int column) {
    double value = number(column);
    hasSmallWholeValue |= isWhole && Math.abs(value) < 1000;
    return value;
  }

  /** NaN unless the cell is a finite number. */
  double number(int column) {
    Cell cell = cursor.cell(column);
    double value =
        switch (cell.type) {
          case TEXT -> plain(cell, column);
          case NUMBER -> cell.number;
          default -> Double.NaN;
        };
    if (Double.isNaN(value) && cell.type == Cell.Type.TEXT && hasDigit(cell)) {
      value = decorated(cell, column);
    }
    return Double.isFinite(value) ? value : Double.NaN;
  }

  private static boolean hasDigit(Cell cell) {
    for (int i = cell.from; i < cell.to; i++) {
      if (cell.bytes[i] >= '0' && cell.bytes[i] <= '9') {
        return true;
      }
    }
    return false;
  }

  /**
   * Fifteen digits and a power of ten up to 22 are exact, so one operation rounds rightly (Clinger
   * 1990).
   */
  private double plain(Cell cell, int column) {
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
      } else if (mark < 0
          && (declared == 0 ? bytes[at] == '.' || bytes[at] == ',' : bytes[at] == declared)) {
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
    isWhole = mark < 0;
    if (mark >= 0) {
      note(
          bytes[mark],
          decimals == 3 && at == end && mark > first && mark - first <= 3 && bytes[first] != '0',
          column);
    }
    int power = exponent - decimals;
    double size;
    if (count <= EXACT_DIGITS && Math.abs(power) < POWERS.length) {
      size = power < 0 ? digits / POWERS[-power] : digits * POWERS[power];
    } else {
      String mantissa = new String(bytes, first, at - first, UTF_8).replace(',', '.');
      size = Double.parseDouble(exponent == 0 ? mantissa : mantissa + "e" + exponent);
    }
    return isNegative ? -size : size;
  }

  /** Fortran writes D for E. Answers the least int if there is no exponent. */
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

  /** A typographer's minus or spaces, or marks between thousands. */
  private double decorated(Cell cell, int column) {
    String text = cell.toString().replace('\u2212', '-');
    double value = plain(Cell.of(text), column);
    Matcher grouped = GROUPED.matcher(text);
    if (!Double.isNaN(value) || !grouped.matches()) {
      return value;
    }
    char thousands = grouped.group(1).charAt(0);
    char decimal =
        grouped.group(2) != null
            ? grouped.group(2).charAt(0)
            : thousands == ',' ? '.' : thousands == '.' ? ',' : declared;
    if (declared != 0 && decimal != declared) {
      return Double.NaN;
    }
    if (decimal != 0) {
      note(decimal, false, column);
    }
    return Double.parseDouble(text.replace(grouped.group(1), "").replace(',', '.'));
  }

  private void note(int mark, boolean mayPartThousands, int column) {
    Evidence evidence = mark == '.' ? point : comma;
    if (mayPartThousands && evidence.doubtful == null) {
      evidence.doubtful = sighting(column);
    } else if (!mayPartThousands && evidence.sure == null) {
      evidence.sure = sighting(column);
    }
  }

  private Sighting sighting(int column) {
    return new Sighting(cursor.line(), column, cursor.cell(column).toString());
  }

  boolean hasDecimalCommas() {
    return declared == 0 ? comma.sure != null : declared == ',';
  }

  /** Refuses a file whose numbers could have been read in two ways. */
  void finish(CellLocations places) {
    if (declared != 0) {
      return;
    }
    if (comma.sure != null && point.sure != null) {
      Sighting later = comma.sure.line >= point.sure.line ? comma.sure : point.sure;
      throw places.error(
          later.line,
          later.column,
          later.text,
          "has another decimal mark than line %d; write all numbers alike"
              .formatted(Math.min(comma.sure.line, point.sure.line)));
    }
    // 963 beside 1.120, between semicolons, is how a German spreadsheet writes 1120.
    Sighting doubt =
        comma.sure == null && comma.doubtful != null
            ? comma.doubtful
            : point.sure == null && (comma.sure != null || (isContinental && hasSmallWholeValue))
                ? point.doubtful
                : null;
    if (doubt != null) {
      throw places.error(
          doubt.line,
          doubt.column,
          doubt.text,
          "may have decimals or thousands; set decimal = comma or decimal = point");
    }
  }
}
