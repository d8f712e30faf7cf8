package org.spindrift.sensor;

import java.util.Arrays;
import org.spindrift.math.Covariance;
import org.spindrift.math.LinearMap;
import org.spindrift.math.Moments;
import org.spindrift.math.RandomStream;

/**
 * Independent values that follow another distribution than the normal.
 *
 * @param normal gives their means, and their variances where the distribution has any of its own
 */
public record NonGaussianSensor(GaussianSensor normal, Distribution distribution)
    implements Sensor {
  @Override
  public LinearMap view() {
    return normal.view();
  }

  @Override
  public Covariance noise() {
    return normal.noise();
  }

  @Override
  public Sensor with(LinearMap otherView, Covariance otherNoise) {
    return new NonGaussianSensor(normal.with(otherView, otherNoise), distribution);
  }

  @Override
  public Sensor select(int[] rows) {
    return new NonGaussianSensor(normal.select(rows), distribution);
  }

  @Override
  public Sensor at(double time) {
    return normal.response().varies() ? new NonGaussianSensor(normal.at(time), distribution) : this;
  }

  @Override
  public boolean isLinear() {
    return false;
  }

  private double deviation(int row) {
    return noise().root().pivot(row);
  }

  @Override
  public double[] draw(double[] state, RandomStream random) {
    double[] values = normal.predict(state);
    for (int row = 0; row < values.length; row++) {
      values[row] = distribution.draw(values[row], deviation(row), random);
    }
    return values;
  }

  @Override
  public void addLogDensity(double[] values, double[][] members, double[] logs) {
    double[][] means = normal.predict(members);
    for (int row = 0; row < values.length; row++) {
      distribution.addLogDensity(values[row], means[row], deviation(row), logs);
    }
  }

  @Override
  public double[][] informationRoot(double[] state) {
    double[] roots = normal.predict(state);
    Arrays.setAll(roots, row -> Math.sqrt(distribution.information(roots[row], deviation(row))));
    return ScaledResponse.byRow(normal.jacobian(state), roots).dense();
  }

  @Override
  public Moments expect(Moments state) {
    Moments means = normal.with(view(), noise().times(0)).expect(state);
    double[] variances = new double[size()];
    Arrays.setAll(variances, row -> distribution.variance(means.mean()[row], deviation(row)));
    return means.plusNoise(variances);
  }
}
