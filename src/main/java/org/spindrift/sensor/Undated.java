package org.spindrift.sensor;

import org.spindrift.math.LinearMap;

/** A response that predicts nothing until {@link #at} has given it a time. */
interface Undated extends Response {
  @Override
  Response at(double time);

  @Override
  default boolean varies() {
    return true;
  }

  @Override
  default double[] predict(LinearMap view, double[] state) {
    throw timeless();
  }

  @Override
  default double[][] predict(LinearMap view, double[][] members) {
    throw timeless();
  }

  @Override
  default LinearMap jacobian(LinearMap view, double[] state) {
    throw timeless();
  }

  private static IllegalStateException timeless() {
    return new IllegalStateException("a sensor that changes must first be given its time");
  }
}
