package org.spindrift.sensor;

import java.util.Arrays;
import org.spindrift.math.Covariance;
import org.spindrift.math.Exponentials;
import org.spindrift.math.LinearMap;
import org.spindrift.math.Moments;
import org.spindrift.math.RandomStream;
import org.spindrift.math.Scratch;

/** The law y = β exp(x/2) η, with independent normal η whose variances are {@code noise}. */
public record VolatilitySensor(LinearMap view, double beta, Covariance noise) implements Sensor {
  private static final Scratch RATIOS = new Scratch();

  @Override
  public Sensor with(LinearMap otherView, Covariance otherNoise) {
    return new VolatilitySensor(otherView, beta, otherNoise);
  }

  @Override
  public boolean isLinear() {
    return false;
  }

  @Override
  public double[] draw(double[] state, RandomStream random) {
    double[] values = view.apply(state);
    for (int i = 0; i < values.length; i++) {
      values[i] = beta * Math.exp(values[i] / 2) * noise.root().pivot(i) * random.normal();
    }
    return values;
  }

  @Override
  public void addLogDensity(double[] values, double[][] members, double[] logs) {
    Covariance scale = noise.times(beta * beta);
    double[] white = scale.whitened(values);
    double[][] seen = view.view(members);
    for (int i = 0; i < seen.length; i++) {
      addTerms(i == 0 ? scale.logPeak() : 0, 2 * Math.log(Math.abs(white[i])), seen[i], logs);
    }
  }

  /** The square enters by its log, so that a value of 0 never meets an overflow as 0 × ∞. */
  private static void addTerms(
      double logPeak, double logSquare, double[] logVariances, double[] logs) {
    double[] ratios = RATIOS.atLeast(logs.length);
    Exponentials.of(ratios, -1, logVariances, logSquare);
    for (int j = 0; j < logs.length; j++) {
      logs[j] = logs[j] + logPeak - 0.5 * (logVariances[j] + ratios[j]);
    }
  }

  /** A normal value carries the information ½ about its log-variance, whatever that is. */
  @Override
  public double[][] informationRoot(double[] state) {
    return view.scaled(Math.sqrt(0.5)).dense();
  }

  /** The mean of exp(x) is that of a log-normal law. */
  @Override
  public Moments expect(Moments state) {
    Moments seen = GaussianSensor.linear(view, noise.times(0)).expect(state);
    double[] variances = noise.times(beta * beta).variances();
    Arrays.setAll(variances, i -> variances[i] * Math.exp(seen.mean()[i] + seen.variance()[i] / 2));
    return new Moments(new double[size()], variances);
  }
}
