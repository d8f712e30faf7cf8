package org.spindrift.math.formula;

import java.util.EnumSet;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;

/**
 * Everything that a formula can do, with the Java that does it. No other text reaches a compiler.
 */
public enum Operation {
  NUMBER(0, ""),
  TIME(0, "a.time"),
  STEP(0, "a.dt"),
  INDEX(0, "#"),
  STATE(0, "x[#]"),
  PARAMETER(0, "p[#]"),
  FORCING(0, "a.forcing[#]"),
  /** One component of all members, or of all perturbations of the state. */
  MEMBER(0, "a.members[#]"),
  /** An element of the vector that the adjoint is applied to. */
  WEIGHT(0, "a.weights[#]"),
  ADD(2, "A + B"),
  SUBTRACT(2, "A - B"),
  MULTIPLY(2, "A * B"),
  DIVIDE(2, "A / B"),
  NEGATE(1, "-A"),
  ABS(1, "Math.abs(A)"),
  SQRT(1, "Math.sqrt(A)"),
  MIN(2, "Math.min(A, B)"),
  MAX(2, "Math.max(A, B)"),
  EXP(1, "Math.exp(A)"),
  LOG(1, "Math.log(A)"),
  LOG10(1, "Math.log10(A)"),
  SIN(1, "Math.sin(A)"),
  COS(1, "Math.cos(A)"),
  TAN(1, "Math.tan(A)"),
  ASIN(1, "Math.asin(A)"),
  ACOS(1, "Math.acos(A)"),
  ATAN(1, "Math.atan(A)"),
  ATAN2(2, "Math.atan2(A, B)"),
  SINH(1, "Math.sinh(A)"),
  COSH(1, "Math.cosh(A)"),
  TANH(1, "Math.tanh(A)"),
  SIGN(1, "Math.signum(A)"),
  FLOOR(1, "Math.floor(A)"),
  MOD(2, "A - B * Math.floor(A / B)"),
  IF(3, "choose(A, B, C)"),
  POWER(2, "Math.pow(A, B)"),
  LESS(2, "less(A, B)"),
  AT_MOST(2, "atMost(A, B)"),
  EQUAL(2, "equal(A, B)"),
  /** A product that is 0 if either factor is, even if the other is not finite. */
  GUARDED_PRODUCT(2, "guardedProduct(A, B)");

  private final int arity;
  private final String java;

  Operation(int arity, String java) {
    this.arity = arity;
    this.java = java;
  }

  /** Those that a formula calls by name. */
  static Map<String, Operation> functions() {
    Map<String, Operation> functions = new TreeMap<>();
    EnumSet.range(ABS, IF).forEach(op -> functions.put(op.name().toLowerCase(Locale.ROOT), op));
    return functions;
  }

  int arity() {
    return arity;
  }

  /** A, B and C stand for the operands, and # for an index. */
  String java() {
    return java;
  }

  /** Whether the JIT has a vector instruction for it. */
  boolean isVectorised() {
    return compareTo(MAX) <= 0;
  }
}
