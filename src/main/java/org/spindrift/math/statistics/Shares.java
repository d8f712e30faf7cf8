package org.spindrift.math.statistics;

/** How a total weight splits between two parts that are being merged. */
public record Shares(double first, double second) {

  public static Shares of(double first, double second) {
    return new Shares(first / (first + second), second / (first + second));
  }

  /** From the logs of the two weights. Of two parts without weight, the first stands for both. */
  public static Shares ofLogs(double first, double second) {
    if (second == Double.NEGATIVE_INFINITY) {
      return new Shares(1, 0);
    }
    return first >= second ? of(1, Math.exp(second - first)) : of(Math.exp(first - second), 1);
  }

  /** Steps from the heavier part, so that equal means stay equal to the bit. */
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
