package org.spindrift.math.statistics;

/** The fractions of the total weight in two samples that are being merged. */
public record Shares(double first, double second) {

  public static Shares of(double first, double second) {
    return new Shares(first / (first + second), second / (first + second));
  }

  /** From the logs of the two weights. If both weights are zero, the first gets everything. */
  public static Shares ofLogs(double first, double second) {
    if (second == Double.NEGATIVE_INFINITY) {
      return new Shares(1, 0);
    }
    return first >= second ? of(1, Math.exp(second - first)) : of(Math.exp(first - second), 1);
  }

  /** The weighted mean. It starts from the heavier side, so that equal means are kept exactly. */
  public double[] mix(double[] a, double[] b) {
    double[] mixed = new double[a.length];
    for (int i = 0; i < a.length; i++) {
      mixed[i] = first >= second ? a[i] + second * (b[i] - a[i]) : b[i] + first * (a[i] - b[i]);
    }
    return mixed;
  }

  double mixCovariances(double a, double b, double rowStep, double columnStep) {
    return first * a + second * b + first * second * rowStep * columnStep;
  }
}
