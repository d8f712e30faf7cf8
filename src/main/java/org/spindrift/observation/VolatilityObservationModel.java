package org.spindrift.observation;

import java.util.Arrays;
import org.spindrift.math.kernel.Exponentials;
import org.spindrift.math.kernel.ThreadBuffer;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.linalg.LinearMap;
import org.spindrift.math.random.RandomStream;
import org.spindrift.math.statistics.Moments;

/** The law y = β exp(x/2) η, with independent normal η whose variances are {@code noise}. */
public record VolatilityObservationModel(LinearMap matrix, double beta, Covariance noise)
    implements ObservationModel {
  private static final ThreadBuffer RATIOS = new ThreadBuffer();

  @Override
  public ObservationModel with(LinearMap otherMatrix, Covariance otherNoise) {
    return new VolatilityObservationModel(otherMatrix, beta, otherNoise);
  }

  @Override
  public double[] draw(double[] state, RandomStream random) {
    double[] values = matrix.apply(state);
    for (int i = 0; i < values.length; i++) {
      values[i] = beta * Math.exp(values[i] / 2) * noise.root().pivot(i) * random.normal();
    }
    return values;
  }

  @Override
  public void addLogDensity(double[] values, double[][] members, double[] logs) {
    Covariance scale = noise.times(beta * beta);
    double[] whitened = scale.whitened(values);
    double[][] logVariances = matrix.times(members);
    for (int i = 0; i < logVariances.length; i++) {
      addTerms(
          i == 0 ? scale.logPeak() : 0, 2 * Math.log(Math.abs(whitened[i])), logVariances[i], logs);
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
    return matrix.scaled(Math.sqrt(0.5)).dense();
  }

  @Override
  public PredictedMoments momentsOver(double[][] members, double[] weights, double totalWeight) {
    double[][] logVariances = matrix.times(members);
    double[] variances = noise.times(beta * beta).variances();
    for (int i = 0; i < variances.length; i++) {
      double[] factors = Arrays.stream(logVariances[i]).map(Math::exp).toArray();
      variances[i] *= Vectors.dot(factors, weights) / totalWeight;
    }
    return new PredictedMoments(new Moments(new double[size()], new double[size()]), variances);
  }
}
