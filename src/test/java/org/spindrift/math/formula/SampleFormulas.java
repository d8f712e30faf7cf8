package org.spindrift.math.formula;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntUnaryOperator;

/** A random formula of x[i], y[i], the list k, the number c and t, with its plain meaning. */
record SampleFormulas(String text, Meaning meaning) {
  static final int POINTS = 5;
  static final double[] PARAMETERS = {0.3, -1.1, 0.7, 1.9, -0.4, 1.3};
  static final double TIME = 0.6;

  private static final List<Map.Entry<String, DoubleUnaryOperator>> UNARY =
      List.of(
          Map.entry("-%s", a -> -a),
          Map.entry("-%s^2", a -> -(a * a)),
          Map.entry("%s^3", a -> a * a * a),
          Map.entry("(2 + sin(%s))^-2", a -> Math.pow(2 + Math.sin(a), -2)),
          Map.entry("exp(cos(%s))", a -> Math.exp(Math.cos(a))),
          Map.entry("log(1 + %s^2)", a -> Math.log(1 + a * a)),
          Map.entry("log10(cosh(atan(%s)))", a -> Math.log10(Math.cosh(Math.atan(a)))),
          Map.entry("sqrt(1 + %s^2)", a -> Math.sqrt(1 + a * a)),
          Map.entry("tan(tanh(%s))", a -> Math.tan(Math.tanh(a))),
          Map.entry("asin(sin(%s) / 2)", a -> Math.asin(Math.sin(a) / 2)),
          Map.entry("sinh(acos(cos(%s) / 2))", a -> Math.sinh(Math.acos(Math.cos(a) / 2))),
          Map.entry("abs(%s)", Math::abs),
          Map.entry("sign(%s)", Math::signum),
          Map.entry("floor(%s + pi)", a -> Math.floor(a + Math.PI)),
          Map.entry("if(%1$s > 0.1, sqrt(%1$s), 0)", a -> a > 0.1 ? Math.sqrt(a) : 0));
  private static final List<Map.Entry<String, DoubleBinaryOperator>> BINARY =
      List.of(
          Map.entry("%s + %s", (a, b) -> a + b),
          Map.entry("1 - %s - %s", (a, b) -> 1 - a - b),
          Map.entry("%s * %s", (a, b) -> a * b),
          Map.entry("%s / (1 + %s^2) * 2", (a, b) -> a / (1 + b * b) * 2),
          Map.entry(
              "(2 + cos(%s))^sin(%s)^2",
              (a, b) -> Math.pow(2 + Math.cos(a), Math.pow(Math.sin(b), 2))),
          Map.entry("min(%s, %s + 0.01)", (a, b) -> Math.min(a, b + 0.01)),
          Map.entry("max(%s, %s + 0.01)", (a, b) -> Math.max(a, b + 0.01)),
          Map.entry("atan2(%s, 2 + sin(%s))", (a, b) -> Math.atan2(a, 2 + Math.sin(b))),
          Map.entry("mod(%s + pi, 2 + sin(%s))", (a, b) -> modulo(a + Math.PI, 2 + Math.sin(b))),
          Map.entry("(%s <= %s + 0.01) + (1 == 2)", (a, b) -> a <= b + 0.01 ? 1 : 0));

  interface Meaning {
    double of(double[] state, int i);
  }

  static Scope scope(boolean wraps, Map<String, String> definitions) {
    return new Scope(
        Map.of(
            "x", new Scope.Symbol(Operation.STATE, 0, POINTS, true),
            "y", new Scope.Symbol(Operation.STATE, POINTS, POINTS, true),
            "k", new Scope.Symbol(Operation.PARAMETER, 0, POINTS, true),
            "c", new Scope.Symbol(Operation.PARAMETER, POINTS, 1, false)),
        definitions,
        POINTS,
        wraps);
  }

  private static double modulo(double a, double b) {
    return (a % b + b) % b;
  }

  static SampleFormulas draw(Random random, int depth, boolean wraps) {
    if (depth == 0) {
      return leaf(random, wraps);
    }
    SampleFormulas a = draw(random, depth - 1, wraps);
    if (random.nextInt(3) == 0) {
      var form = UNARY.get(random.nextInt(UNARY.size()));
      return new SampleFormulas(
          "(" + form.getKey().formatted(a.text) + ")",
          (x, i) -> form.getValue().applyAsDouble(a.meaning.of(x, i)));
    }
    SampleFormulas b = draw(random, random.nextInt(depth), wraps);
    var form = BINARY.get(random.nextInt(BINARY.size()));
    return new SampleFormulas(
        "(" + form.getKey().formatted(a.text, b.text) + ")",
        (x, i) -> form.getValue().applyAsDouble(a.meaning.of(x, i), b.meaning.of(x, i)));
  }

  private static SampleFormulas leaf(Random random, boolean wraps) {
    int shift = random.nextInt(4) == 0 ? random.nextInt(25) - 12 : random.nextInt(3) - 1;
    String index = "[i" + (shift < 0 ? "" : "+") + shift + "]";
    IntUnaryOperator at =
        i ->
            wraps ? Math.floorMod(i + shift, POINTS) : Math.min(POINTS - 1, Math.max(0, i + shift));
    return switch (random.nextInt(10)) {
      case 0 -> new SampleFormulas("k" + index, (x, i) -> PARAMETERS[at.applyAsInt(i)]);
      case 1 -> new SampleFormulas("(c * t + 2.5e-1)", (x, i) -> PARAMETERS[POINTS] * TIME + 0.25);
      case 2 ->
          new SampleFormulas(
              "((i != 2) + (i >= 4) * i + (i < 1))",
              (x, i) -> (i != 2 ? 1 : 0) + (i >= 4 ? i : 0) + (i < 1 ? 1 : 0));
      case 3 -> new SampleFormulas("y[points - 1]", (x, i) -> x[2 * POINTS - 1]);
      case 4, 5 -> new SampleFormulas("y" + index, (x, i) -> x[POINTS + at.applyAsInt(i)]);
      default -> new SampleFormulas("x" + index, (x, i) -> x[at.applyAsInt(i)]);
    };
  }
}
