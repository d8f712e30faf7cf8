package org.spindrift.math.formula;

import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;

/**
 * Everything that a formula can do: the Java that does it, and then its derivative by each operand,
 * as a formula. A, B and C stand for the operands, V for the value, and # for an index. No other
 * text reaches a compiler.
 *
 * <p>Where a function has a value but no finite slope, as a root at 0, the slope is taken as 0.
 */
public enum Operation {
  NUMBER(""),
  TIME("a.time"),
  STEP("a.dt"),
  INDEX("#"),
  STATE("x[#]"),
  PARAMETER("p[#]"),
  FORCING("a.forcing[#]"),
  /** One component of all members, or of all perturbations of the state. */
  MEMBER("a.members[#]"),
  /** An element of the vector that the adjoint is applied to. */
  WEIGHT("a.weights[#]"),
  ADD("A + B", "1", "1"),
  SUBTRACT("A - B", "1", "-1"),
  MULTIPLY("A * B", "B", "A"),
  DIVIDE("A / B", "1 / B", "-V / B"),
  NEGATE("-A", "-1"),
  ABS("Math.abs(A)", "sign(A)"),
  SQRT("Math.sqrt(A)", "if(V, 0.5 / V, 0)"),
  MIN("Math.min(A, B)", "A <= B", "B < A"),
  MAX("Math.max(A, B)", "B <= A", "A < B"),
  EXP("Math.exp(A)", "V"),
  LOG("Math.log(A)", "1 / A"),
  LOG10("Math.log10(A)", 1 / Math.log(10) + " / A"),
  SIN("Math.sin(A)", "cos(A)"),
  COS("Math.cos(A)", "-sin(A)"),
  TAN("Math.tan(A)", "1 + V^2"),
  ASIN("Math.asin(A)", "if(1 - A^2, 1 / sqrt(1 - A^2), 0)"),
  ACOS("Math.acos(A)", "if(1 - A^2, -1 / sqrt(1 - A^2), 0)"),
  ATAN("Math.atan(A)", "1 / (1 + A^2)"),
  ATAN2("Math.atan2(A, B)", "if(B, B / (A^2 + B^2), 0)", "if(A, -A / (A^2 + B^2), 0)"),
  SINH("Math.sinh(A)", "cosh(A)"),
  COSH("Math.cosh(A)", "sinh(A)"),
  TANH("Math.tanh(A)", "1 - V^2"),
  SIGN("Math.signum(A)", "0"),
  FLOOR("Math.floor(A)", "0"),
  MOD("A - B * Math.floor(A / B)", "1", "-floor(A / B)"),
  IF("choose(A, B, C)", "0", "if(A, 1, 0)", "if(A, 0, 1)"),
  POWER(
      "Math.pow(A, B)",
      "if((A == 0) * (B < 1), 0, guarded_product(B, A^(B - 1)))",
      "guarded_product(V, log(A))"),
  LESS("less(A, B)", "0", "0"),
  AT_MOST("atMost(A, B)", "0", "0"),
  EQUAL("equal(A, B)", "0", "0"),
  /** A product that is 0 if either factor is, even if the other is not finite. */
  GUARDED_PRODUCT("guardedProduct(A, B)", "B", "A");

  final String java;

  @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
  final List<String> partials;

  Operation(String java, String... partials) {
    this.java = java;
    this.partials = List.of(partials);
  }

  /** The functions up to this one, by name. Users may call those up to {@link #IF}. */
  static Map<String, Operation> functionsUpTo(Operation last) {
    Map<String, Operation> functions = new TreeMap<>();
    EnumSet.range(ABS, last).forEach(op -> functions.put(op.name().toLowerCase(Locale.ROOT), op));
    return functions;
  }

  /** Whether the JIT has a vector instruction for it. */
  boolean isVectorised() {
    return compareTo(MAX) <= 0;
  }
}
