package org.spindrift.observation;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.linalg.LinearMap;
import org.spindrift.math.random.RandomStream;
import org.spindrift.math.statistics.Moments;
import org.spindrift.math.statistics.Normal;

/**
 * The normal emissions of a Markov chain, whose state is the indicator of its regime.
 *
 * @param matrix the mean of each value, in each regime
 * @param scatter the variance of each value, in each regime
 * @param noise the instrument's own error, which is diagonal and adds to the scatter
 */
public record RegimeObservationModel(LinearMap matrix, LinearMap scatter, Covariance noise)
    implements ObservationModel {
  @Override
  public ObservationModel with(LinearMap otherMatrix, Covariance otherNoise) {
    return new RegimeObservationModel(otherMatrix, scatter, otherNoise);
  }

  @Override
  public ObservationModel select(int[] rows) {
    return new RegimeObservationModel(
        matrix.select(rows), scatter.select(rows), noise.select(rows));
  }

  @Override
  public boolean isLinear() {
    return false;
  }

  @Override
  public boolean hasDensity() {
    double[] own = noise.variances();
    double[][] variances = scatter.dense();
    return IntStream.range(0, size())
        .allMatch(i -> Arrays.stream(variances[i]).allMatch(variance -> variance + own[i] > 0));
  }

  private double[] variances(double[] state) {
    return Vectors.plus(scatter.apply(state), 1, noise.variances());
  }

  @Override
  public double[] draw(double[] state, RandomStream random) {
    return new Normal(matrix.apply(state), Covariance.diagonal(variances(state))).draw(random);
  }

  @Override
  public void addLogDensity(double[] values, double[][] members, double[] logs) {
    double[][] means = matrix.times(members);
    double[][] scatters = scatter.times(members);
    double[] own = noise.variances();
    for (int i = 0; i < values.length; i++) {
      for (int j = 0; j < logs.length; j++) {
        double variance = scatters[i][j] + own[i];
        double miss = values[i] - means[i][j];
        logs[j] -= 0.5 * (Math.log(2 * Math.PI * variance) + miss * miss / variance);
      }
    }
  }

  @Override
  public PredictedMoments momentsOver(double[][] members, double[] weights, double totalWeight) {
    double[] probabilities = new double[members.length];
    Arrays.setAll(probabilities, k -> Vectors.dot(members[k], weights) / totalWeight);
    double[] mean = matrix.apply(probabilities);
    double[] variance = new double[mean.length];
    double[][] levels = matrix.dense();
    for (int i = 0; i < mean.length; i++) {
      double[] apart = Vectors.affine(levels[i], 1, -mean[i]);
      variance[i] = Vectors.dot(probabilities, Vectors.times(apart, apart));
    }
    return new PredictedMoments(new Moments(mean, variance), variances(probabilities));
  }

  @Override
  public double[][] informationRoot(double[] state) {
    throw new UnsupportedOperationException("the bound refuses a Markov chain");
  }
}
