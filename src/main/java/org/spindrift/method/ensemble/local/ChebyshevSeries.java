package org.spindrift.method.ensemble.local;

import org.spindrift.math.kernel.LaneLoops;

/**
 * Chebyshev coefficients of functions of an eigenvalue λ in [0, bound], in t = 1 - 2λ / bound.
 *
 * <p>1 + λ is proportional to a - t with a = 1 + 2 / bound. The coefficients of its negative powers
 * fall like r^k with r = a - sqrt(a^2 - 1), and take one pass to compute.
 */
record ChebyshevSeries(double bound, int degree) {
  /** The largest error that truncation leaves, relative to a spread that shrinks by sqrt(1 + λ). */
  private static final double TOLERANCE = 1e-10;

  /** Any wider interval is as valid, and this one keeps 2 / bound far from overflow. */
  private static final double SMALLEST_BOUND = 1e-12;

  /** The shortest series that meets the tolerance on a finite interval. */
  static ChebyshevSeries covering(double largestEigenvalue) {
    double bound = Math.max(largestEigenvalue, SMALLEST_BOUND);
    double ratio = ratio(bound);
    // The omitted terms of the inverse, over its least value. The root's terms fall faster.
    double error = 2 * Math.sqrt(1 + bound) * ratio * ratio / (1 - ratio);
    int degree = 1;
    for (; error > TOLERANCE / Math.sqrt(1 + bound); degree++) {
      error *= ratio;
    }
    return new ChebyshevSeries(bound, degree);
  }

  private static double ratio(double bound) {
    double sum = 1 + Math.sqrt(1 + bound);
    return bound / (sum * sum);
  }

  /** 1 / (1 + λ), whose coefficients are geometric. */
  double[] inverse() {
    double[] terms = new double[degree + 1];
    double ratio = ratio(bound);
    terms[0] = 1 / Math.sqrt(1 + bound);
    double term = 2 * terms[0];
    for (int k = 1; k <= degree; k++) {
      term *= ratio;
      terms[k] = term;
    }
    return terms;
  }

  /**
   * 1 / sqrt(1 + λ). Its coefficients obey (k + 1/2) c[k+1] = 2ka c[k] - (k - 1/2) c[k-1], which is
   * stable only downwards (Miller's algorithm); the value 1 at λ = 0 fixes their scale.
   */
  double[] inverseRoot() {
    double[] terms = new double[degree + 1];
    double pole = 1 + 2 / bound;
    double quotient = ratio(bound);
    for (int k = degree; k >= 1; k--) {
      quotient = (k - 0.5) / (2 * k * pole - (k + 0.5) * quotient);
      terms[k] = quotient;
    }
    terms[0] = 1;
    double term = 2;
    double total = 1;
    for (int k = 1; k <= degree; k++) {
      term *= terms[k];
      terms[k] = term;
      total += term;
    }
    LaneLoops.rescale(terms, 1 / total, 0, terms.length);
    return terms;
  }

  /** (1 / sqrt(1 + λ) - 1) / λ: Clenshaw's recurrence at t = 1 divides the series by t - 1. */
  double[] inverseRootSlope() {
    double[] root = inverseRoot();
    double[] terms = new double[degree + 1];
    double tail = 0;
    double clenshaw = 0;
    for (int k = degree; k >= 1; k--) {
      tail += root[k];
      clenshaw += tail;
      terms[k - 1] = (k == 1 ? -2 : -4) * clenshaw / bound;
    }
    return terms;
  }
}
