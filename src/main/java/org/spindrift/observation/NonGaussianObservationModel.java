package org.spindrift.observation;

import java.util.Arrays;
import java.util.Optional;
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
  /** A count that is expected to be 0 would otherwise be taken as an exact value. */
  private static final double LEAST_COUNT_VARIANCE = 0.1;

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

  @Override
  public Angles angles() {
    return normal.angles();
  }

  @Override
  public Optional<ObservationModel> withPeriod(double period) {
    return normal
        .withPeriod(period)
        .flatMap(ObservationModel::asNormal)
        .map(angular -> new NonGaussianObservationModel(angular, distribution));
  }

  @Override
  public Optional<GaussianObservationModel> asNormal() {
    return Optional.of(normal);
  }

  @Override
  public boolean hasCounts() {
    return distribution.isCount();
  }

  @Override
  public double[] normalVariances(double[] expected) {
    double least = distribution.isCount() ? LEAST_COUNT_VARIANCE : 0;
    double[] variances = new double[size()];
    Arrays.setAll(
        variances, row -> Math.max(least, distribution.variance(expected[row], deviation(row))));
    return variances;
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
    double[][] means = angles().unwrap(normal.predict(members), values);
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
    Moments signal = PredictedMoments.signal(means, weights, totalWeight, angles());
    // Each law's variance is affine in its mean, so the mean variance is that at the mean.
    double[] variances = new double[size()];
    Arrays.setAll(variances, row -> distribution.variance(signal.mean()[row], deviation(row)));
    return new PredictedMoments(signal, variances);
  }
}
