package org.spindrift.method.kalman;

import static java.math.BigInteger.ONE;
import static java.math.BigInteger.ZERO;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Conditions normal variables in fixed-point arithmetic with 640 bits after the point. A variable
 * is its mean and its coefficients of independent standard normal sources, so conditioning is a
 * projection, with no recursion in time.
 */
final class DirectConditioning {
  private static final int BITS = 640;

  /** A standard deviation below which only this arithmetic's rounding is left. */
  static final double NOTHING = 1e-100;

  record Variable(BigInteger offset, BigInteger[] coefficients) {
    static Variable constant(double value) {
      return new Variable(fixed(value), new BigInteger[0]);
    }

    Variable plus(double factor, Variable other) {
      return plus(fixed(factor), other);
    }

    private Variable plus(BigInteger factor, Variable other) {
      BigInteger[] sum = new BigInteger[Math.max(coefficients.length, other.coefficients.length)];
      Arrays.setAll(sum, i -> coefficient(i).add(times(factor, other.coefficient(i))));
      return new Variable(offset.add(times(factor, other.offset)), sum);
    }

    private BigInteger coefficient(int source) {
      return source < coefficients.length ? coefficients[source] : ZERO;
    }

    /** With twice as many bits after the point. */
    private BigInteger covariance(Variable other) {
      BigInteger sum = ZERO;
      for (int i = 0; i < Math.min(coefficients.length, other.coefficients.length); i++) {
        sum = sum.add(coefficients[i].multiply(other.coefficients[i]));
      }
      return sum;
    }

    double mean() {
      return rounded(offset, BITS);
    }

    double deviation() {
      return Math.sqrt(rounded(covariance(this), 2 * BITS));
    }

    /** Its value, if the sources have these. */
    double at(List<Double> sources) {
      BigInteger sum = offset;
      for (int i = 0; i < coefficients.length; i++) {
        sum = sum.add(times(coefficients[i], fixed(sources.get(i))));
      }
      return rounded(sum, BITS);
    }
  }

  /** A variable that is known to be 0, and is uncorrelated with the earlier ones. */
  private record Constraint(Variable variable, BigInteger variance) {}

  private final List<Constraint> constraints = new ArrayList<>();
  private int sources;
  private double logLikelihood;

  private static BigInteger fixed(double value) {
    int exponent = Math.getExponent(value) - 52;
    return BigInteger.valueOf((long) Math.scalb(value, -exponent)).shiftLeft(BITS + exponent);
  }

  private static double rounded(BigInteger value, int bits) {
    int excess = value.bitLength() - 100;
    return Math.scalb(value.shiftRight(excess).doubleValue(), excess - bits);
  }

  private static BigInteger times(BigInteger a, BigInteger b) {
    return a.multiply(b).shiftRight(BITS);
  }

  Variable standardNormal() {
    BigInteger[] unit = new BigInteger[++sources];
    Arrays.setAll(unit, i -> i == sources - 1 ? ONE.shiftLeft(BITS) : ZERO);
    return new Variable(ZERO, unit);
  }

  /** A variable that earlier values have fixed adds nothing, to the likelihood either. */
  void observe(Variable variable, double value) {
    Variable left = given(variable).plus(-1, Variable.constant(value));
    double deviation = left.deviation();
    if (deviation > NOTHING) {
      constraints.add(new Constraint(left, left.covariance(left)));
      logLikelihood -=
          Math.log(Math.sqrt(2 * Math.PI) * deviation) + Math.pow(left.mean() / deviation, 2) / 2;
    }
  }

  /** The variable, given all that has been observed so far. */
  Variable given(Variable variable) {
    Variable left = variable;
    for (Constraint each : constraints) {
      BigInteger gain = left.covariance(each.variable).shiftLeft(BITS).divide(each.variance);
      left = left.plus(gain.negate(), each.variable);
    }
    return left;
  }

  double logLikelihood() {
    return logLikelihood;
  }
}
