package org.spindrift.observation;

import org.spindrift.math.linalg.LinearMap;

/** An operator that predicts nothing until {@link #at} has given it a time. */
public interface TimeDependentOperator extends ObservationOperator {
  @Override
  ObservationOperator at(double time);

  @Override
  default double[] predict(LinearMap matrix, double[] state) {
    throw timeless();
  }

  @Override
  default double[][] predict(LinearMap matrix, double[][] members) {
    throw timeless();
  }

  @Override
  default LinearMap jacobian(LinearMap matrix, double[] state) {
    throw timeless();
  }

  private static IllegalStateException timeless() {
    return new IllegalStateException("a sensor that changes must first be given its time");
  }
}
