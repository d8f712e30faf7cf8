package org.spindrift.report;

import static java.util.stream.Collectors.joining;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Formats the numbers, dates and titles of sentences and figures. */
final class TextFormat {
  private TextFormat() {}

  static String rounded(double value) {
    return rounded(value, 3);
  }

  /** To so many significant digits; a dash if it is not finite. */
  static String rounded(double value, int digits) {
    return Double.isFinite(value) ? rounded(value, digits, 1e-4, 1e9) : "–";
  }

  /** A magnitude outside the given range may be written with an exponent. */
  static String rounded(double value, int digits, double minPlain, double maxPlain) {
    BigDecimal rounded =
        BigDecimal.valueOf(value).round(new MathContext(digits)).stripTrailingZeros();
    boolean isPlain = Math.abs(value) >= minPlain && Math.abs(value) < maxPlain;
    return isPlain ? rounded.toPlainString() : rounded.toString();
  }

  static String cell(@Nullable Object cell) {
    return cell(cell, 6);
  }

  static String cell(@Nullable Object cell, int digits) {
    return cell instanceof Double value ? rounded(value, digits) : Objects.toString(cell, "–");
  }

  /** A column of the fits table in words. */
  static String heading(String column) {
    return column
        .replace("_", " ")
        .replace("rmse", "RMSE")
        .replace("desroziers error", "Desroziers' estimate");
  }

  /** Leaves out the empty parts. */
  static String joinTitle(String... parts) {
    return Stream.of(parts).filter(part -> !part.isEmpty()).collect(joining(" · "));
  }

  static String withUnit(String name, String unit) {
    return unit.isEmpty() ? name : name + " (" + unit + ")";
  }
}
