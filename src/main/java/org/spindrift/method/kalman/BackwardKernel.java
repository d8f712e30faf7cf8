package org.spindrift.method.kalman;

import java.util.Arrays;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.linalg.Conditioning;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.linalg.GivensRoot;
import org.spindrift.math.linalg.LinearMap;
import org.spindrift.math.statistics.Normal;
import org.spindrift.model.Dynamics;
import org.spindrift.model.Transition;

/**
 * The law of a state x given the next one, x′: normal, with the mean m + G(x′ − f).
 *
 * @param mean m, the mean of x before anything is known of x′
 * @param forecast f, the mean of x′
 * @param gain G, by rows
 * @param root of the covariance that is left, by rows
 */
public record BackwardKernel(double[] mean, double[] forecast, double[][] gain, double[][] root) {
  /** One subinterval of a transition: its kernel, the forecast at its end, and its Jacobian. */
  public record Subinterval(BackwardKernel kernel, Normal forecast, double[][] jacobian) {}

  /** Seeing x′ = Fx + w is an observation of x like any other. */
  public static Subinterval across(Normal before, Transition transition, int subinterval) {
    int n = before.mean().length;
    double[] forecast = before.mean().clone();
    double[][] jacobian = Rows.identity(n);
    transition.integrate(
        transition.dynamics().stepper(Dynamics.Layout.TANGENT),
        Rows.stack(jacobian, forecast),
        subinterval);
    transition.bounds().clip(forecast);
    Conditioning given =
        Conditioning.of(
            before.variance().root().dense(), LinearMap.of(jacobian), transition.noise());
    double[][] whitening = Rows.identity(n);
    given.innovation().whiten(whitening);
    double[][] gain = Rows.zeros(n, n);
    given.whitenedGain().addProduct(whitening, gain);
    return new Subinterval(
        new BackwardKernel(before.mean(), forecast, gain, given.posterior().root().dense()),
        new Normal(forecast, given.innovation()),
        jacobian);
  }

  /** Of a whole transition. */
  static BackwardKernel across(Normal before, Transition transition) {
    Subinterval part = across(before, transition, 0);
    BackwardKernel whole = part.kernel;
    for (int k = 1; k < transition.subintervals(); k++) {
      part = across(part.forecast, transition, k);
      whole =
          new BackwardKernel(
              whole.mean,
              part.kernel.forecast,
              Rows.product(whole.gain, part.kernel.gain),
              whole.widened(part.kernel.root).root().dense());
    }
    return whole;
  }

  /** The law of x, if x′ has this one. */
  public Normal smooth(Normal after) {
    double[] shift = Vectors.plus(after.mean(), -1, forecast);
    double[] smoothed = new double[mean.length];
    for (int i = 0; i < smoothed.length; i++) {
      smoothed[i] = mean[i] + Vectors.dot(gain[i], shift);
    }
    return new Normal(smoothed, widened(after.variance().root().dense()));
  }

  private Covariance widened(double[][] laterRoot) {
    return new GivensRoot(mean.length)
        .absorbColumns(root)
        .absorbColumns(Rows.product(gain, laterRoot))
        .covariance();
  }

  /** The mean, the forecast, the gain's rows and the root's rows, end to end. */
  double[] packed() {
    int n = mean.length;
    double[] packed = new double[2 * n * (n + 1)];
    System.arraycopy(mean, 0, packed, 0, n);
    System.arraycopy(forecast, 0, packed, n, n);
    for (int i = 0; i < n; i++) {
      System.arraycopy(gain[i], 0, packed, (2 + i) * n, n);
      System.arraycopy(root[i], 0, packed, (2 + n + i) * n, n);
    }
    return packed;
  }

  static BackwardKernel unpacked(double[] packed, int n) {
    double[][] gain = new double[n][];
    double[][] root = new double[n][];
    for (int i = 0; i < n; i++) {
      gain[i] = row(packed, 2 + i, n);
      root[i] = row(packed, 2 + n + i, n);
    }
    return new BackwardKernel(row(packed, 0, n), row(packed, 1, n), gain, root);
  }

  private static double[] row(double[] packed, int index, int n) {
    return Arrays.copyOfRange(packed, index * n, (index + 1) * n);
  }
}
