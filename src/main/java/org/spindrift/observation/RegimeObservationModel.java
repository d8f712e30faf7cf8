package org.spindrift.observation;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.Stream;
import org.spindrift.math.kernel.Rows;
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
 * @param emissionVariance the variance of each value, in each regime
 * @param noise the sensor's error, which is diagonal and adds to the emission's variance
 */
public record RegimeObservationModel(
    LinearMap matrix, LinearMap emissionVariance, Covariance noise, Angles angles)
    implements ObservationModel {
  public RegimeObservationModel(LinearMap matrix, LinearMap emissionVariance, Covariance noise) {
    this(matrix, emissionVariance, noise, Angles.NONE);
  }

  @Override
  public Optional<ObservationModel> withPeriod(double period) {
    return Optional.of(
        new RegimeObservationModel(
            matrix, emissionVariance, noise, Angles.of(size(), period, true)));
  }

  @Override
  public ObservationModel with(LinearMap otherMatrix, Covariance otherNoise) {
    return new RegimeObservationModel(otherMatrix, emissionVariance, otherNoise, angles);
  }

  @Override
  public ObservationModel select(int[] rows) {
    return new RegimeObservationModel(
        matrix.select(rows),
        emissionVariance.select(rows),
        noise.select(rows),
        angles.select(rows));
  }

  @Override
  public boolean hasDensity() {
    return Stream.of(Rows.identity(emissionVariance.columns()))
        .allMatch(regime -> Arrays.stream(variances(regime)).allMatch(each -> each > 0));
  }

  private double[] variances(double[] state) {
    return Vectors.plus(emissionVariance.apply(state), 1, noise.variances());
  }

  @Override
  public double[] draw(double[] state, RandomStream random) {
    return new Normal(matrix.apply(state), Covariance.diagonal(variances(state))).draw(random);
  }

  @Override
  public void addLogDensity(double[] values, double[][] members, double[] logs) {
    double[][] means = angles.unwrap(matrix.times(members), values);
    double[][] emissionVariances = emissionVariance.times(members);
    double[] errorVariances = noise.variances();
    for (int i = 0; i < values.length; i++) {
      for (int j = 0; j < logs.length; j++) {
        double variance = emissionVariances[i][j] + errorVariances[i];
        double misfit = values[i] - means[i][j];
        logs[j] -= 0.5 * (Math.log(2 * Math.PI * variance) + misfit * misfit / variance);
      }
    }
  }

  @Override
  public PredictedMoments momentsOver(double[][] members, double[] weights, double totalWeight) {
    double[] probabilities = new double[members.length];
    Arrays.setAll(probabilities, k -> Vectors.dot(members[k], weights) / totalWeight);
    if (!angles.isEmpty()) {
      Moments signal = PredictedMoments.signal(matrix.dense(), probabilities, 1, angles);
      return new PredictedMoments(signal, variances(probabilities));
    }
    double[] mean = matrix.apply(probabilities);
    double[] variance = new double[mean.length];
    double[][] regimeMeans = matrix.dense();
    for (int i = 0; i < mean.length; i++) {
      double[] departures = Vectors.affine(regimeMeans[i], 1, -mean[i]);
      variance[i] = Vectors.dot(probabilities, Vectors.times(departures, departures));
    }
    return new PredictedMoments(new Moments(mean, variance), variances(probabilities));
  }

  @Override
  public double[][] informationRoot(double[] state) {
    throw new UnsupportedOperationException("the bound refuses a Markov chain");
  }
}
