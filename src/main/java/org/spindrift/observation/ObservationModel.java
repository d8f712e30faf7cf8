package org.spindrift.observation;

import java.io.Serializable;
import java.util.Optional;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.linalg.LinearMap;
import org.spindrift.math.random.RandomStream;

/** The law p(y | x) of a vector of observed values, given the state. */
public interface ObservationModel extends Serializable {

  /** A row for each value, with an entry for each component that it depends on. H, if linear. */
  LinearMap matrix();

  /** The error covariance R. */
  Covariance noise();

  /** The same law with other noise. An augmented state adds zero columns to the matrix. */
  ObservationModel with(LinearMap matrix, Covariance noise);

  /** Whether y = Hx + v, with v normal. */
  default boolean isLinear() {
    return false;
  }

  /** Which values are angles. */
  default Angles angles() {
    return Angles.NONE;
  }

  /** The same law for values that are angles with this period; empty if they cannot be. */
  default Optional<ObservationModel> withPeriod(double period) {
    return Optional.empty();
  }

  /** The same h(x) with normal errors; empty unless the values are h(x) plus an error. */
  default Optional<GaussianObservationModel> asNormal() {
    return Optional.empty();
  }

  /** Whether any value is a count, whose variance depends on its mean. */
  default boolean hasCounts() {
    return false;
  }

  /** The variances that {@link #asNormal} should have, where h(x) is expected to be this. */
  default double[] normalVariances(double[] expected) {
    return noise().variances();
  }

  /** Draws y given the state. */
  double[] draw(double[] state, RandomStream random);

  /** Adds log p(values | member) to each member's entry. The noise must not be singular. */
  void addLogDensity(double[] values, double[][] members, double[] logs);

  /** A matrix W for which WᵀW is the Fisher information about the state. */
  double[][] informationRoot(double[] state);

  /**
   * The moments of the values under weighted members, laid out as {@code [component][member]}. Only
   * the rows of the components that the values read are used.
   */
  PredictedMoments momentsOver(double[][] members, double[] weights, double totalWeight);

  /** Whether {@link #addLogDensity} may be called. */
  default boolean hasDensity() {
    return !noise().isSingular();
  }

  /** The law at one time, for a sensor that changes. Methods are given only the result. */
  default ObservationModel at(double time) {
    return this;
  }

  default int size() {
    return matrix().rows();
  }

  /** The law of some of the values. */
  default ObservationModel select(int[] rows) {
    return with(matrix().select(rows), noise().select(rows));
  }
}
