package org.spindrift.math.linalg;

/** Independent standard normal numbers, from which a {@link Covariance} makes correlated ones. */
public interface NormalSource {
  double normal();

  /** Adds {@code deviation} times a new number to each element. */
  void addNormals(double[] target, double deviation);
}
