package org.spindrift.observation;

import java.util.Arrays;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.linalg.LinearMap;
import org.spindrift.math.random.RandomStream;
import org.spindrift.math.statistics.Moments;
import org.spindrift.observation.error.ErrorLaw;

/**
 * Independent values whose errors are not normal.
 *
 * @param normal gives h(x), and the error variances if the distribution takes any
 */
public record NonGaussianObservationModel(GaussianObservationModel normal, ErrorLaw distribution)
    implements ObservationModel {
  @Override
  public LinearMap matrix() {
    return normal.matrix();
  }

  @Override
  public Covariance noise() {
    return normal.noise();
  }

  @Override
  public ObservationModel with(LinearMap otherMatrix, Covariance otherNoise) {
    return new NonGaussianObservationModel(normal.with(otherMatrix, otherNoise), distribution);
  }

  @Override
  public ObservationModel select(int[] rows) {
    return new NonGaussianObservationModel(normal.select(rows), distribution);
  }

  @Override
  public ObservationModel at(double time) {
    GaussianObservationModel now = normal.at(time);
    return now.equals(normal) ? this : new NonGaussianObservationModel(now, distribution);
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
    return ScaledOperator.byRow(normal.jacobian(state), roots).dense();
  }

  @Override
  public PredictedMoments momentsOver(double[][] members, double[] weights, double totalWeight) {
    double[][] means = Rows.each(normal.predict(members), distribution::means);
    Moments signal = Moments.of(means, weights, totalWeight);
    // Each law's variance is affine in its mean, so the mean variance is that at the mean.
    double[] variances = new double[size()];
    Arrays.setAll(variances, row -> distribution.variance(signal.mean()[row], deviation(row)));
    return new PredictedMoments(signal, variances);
  }
}
