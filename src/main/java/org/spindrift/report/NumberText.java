package org.spindrift.report;

import static java.util.stream.Collectors.joining;

import java.math.BigDecimal;
import java.math.MathContext;
import java.time.Instant;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Numbers as they are written in a sentence. */
final class NumberText {
  private NumberText() {}

  static String number(double value) {
    return number(value, 3);
  }

  static String number(double value, int digits) {
    if (!Double.isFinite(value)) {
      return "–";
    }
    BigDecimal rounded =
        BigDecimal.valueOf(value).round(new MathContext(digits)).stripTrailingZeros();
    return Math.abs(value) >= 1e-4 && Math.abs(value) < 1e9
        ? rounded.toPlainString()
        : rounded.toString();
  }

  static String cell(@Nullable Object cell) {
    return cell instanceof Double value ? number(value, 6) : cell == null ? "–" : cell.toString();
  }

  /** The parts that are not empty. */
  static String title(String... parts) {
    return Stream.of(parts).filter(part -> !part.isEmpty()).collect(joining(" · "));
  }

  static String withUnit(String name, String unit) {
    return unit.isEmpty() ? name : name + " (" + unit + ")";
  }

  static String date(double micros) {
    return Instant.ofEpochSecond((long) (micros / 1e6))
        .toString()
        .replaceFirst("T(..:..).*", " $1");
  }
}
