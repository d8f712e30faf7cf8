package org.spindrift.observation;

import java.util.Optional;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.linalg.LinearMap;
import org.spindrift.math.random.RandomStream;

/** The law y = h(x) + v with normal v. */
public record GaussianObservationModel(
    LinearMap matrix, ObservationOperator operator, Covariance noise, Angles angles)
    implements ObservationModel {
  public GaussianObservationModel(
      LinearMap matrix, ObservationOperator operator, Covariance noise) {
    this(matrix, operator, noise, Angles.NONE);
  }

  public static GaussianObservationModel linear(LinearMap matrix, Covariance noise) {
    return new GaussianObservationModel(matrix, new ObservationOperator.Direct(), noise);
  }

  @Override
  public GaussianObservationModel with(LinearMap otherMatrix, Covariance otherNoise) {
    int more = otherMatrix.columns() - matrix.columns();
    return new GaussianObservationModel(
        otherMatrix, more > 0 ? operator.widened(more) : operator, otherNoise, angles);
  }

  public GaussianObservationModel with(Angles otherAngles) {
    return new GaussianObservationModel(matrix, operator, noise, otherAngles);
  }

  @Override
  public Optional<ObservationModel> withPeriod(double period) {
    return Optional.of(with(Angles.of(size(), period, !isLinear())));
  }

  @Override
  public Optional<GaussianObservationModel> asNormal() {
    return Optional.of(this);
  }

  /** Multiplies each value of h(x) by a factor. The noise stays the same. */
  public GaussianObservationModel scaled(double[] factors) {
    return operator instanceof ObservationOperator.Direct
        ? with(ScaledOperator.byRow(matrix, factors), noise)
        : new GaussianObservationModel(matrix, operator.scaled(factors), noise, angles);
  }

  @Override
  public GaussianObservationModel select(int[] rows) {
    return new GaussianObservationModel(
        matrix.select(rows), operator.select(rows), noise.select(rows), angles.select(rows));
  }

  @Override
  public GaussianObservationModel at(double time) {
    ObservationOperator now = operator.at(time);
    return now.equals(operator)
        ? this
        : new GaussianObservationModel(operator.matrixAt(matrix, time), now, noise, angles);
  }

  @Override
  public boolean isLinear() {
    return operator.isLinear();
  }

  public double[] predict(double[] state) {
    double[] values = operator.predict(matrix, state);
    return angles.isEmpty() ? values : angles.unwrap(values, angles.centres());
  }

  /** h of each member. Rows may be shared with the members: do not write to them. */
  public double[][] predict(double[][] members) {
    double[][] values = operator.predict(matrix, members);
    return angles.isEmpty() ? values : angles.unwrap(values, angles.centres());
  }

  /** The Jacobian of h at {@code state}. */
  public LinearMap jacobian(double[] state) {
    return operator.jacobian(matrix, state);
  }

  @Override
  public double[] draw(double[] state, RandomStream random) {
    double[] values = predict(state);
    noise.perturb(values, random);
    return values;
  }

  @Override
  public void addLogDensity(double[] values, double[][] members, double[] logs) {
    noise.addLogDensity(values, angles.unwrap(predict(members), values), logs);
  }

  @Override
  public double[][] informationRoot(double[] state) {
    double[][] jacobian = jacobian(state).dense();
    noise.whiten(jacobian);
    return jacobian;
  }

  @Override
  public PredictedMoments momentsOver(double[][] members, double[] weights, double totalWeight) {
    return new PredictedMoments(
        PredictedMoments.signal(predict(members), weights, totalWeight, angles), noise.variances());
  }
}
