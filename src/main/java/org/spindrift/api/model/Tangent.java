package org.spindrift.api.model;

/**
 * The Jacobian of a model's f: of its rates, or of its map. Without it, Spindrift takes central
 * differences of f.
 */
public interface Tangent {
  /** Sets {@code result} to the Jacobian at {@code state} times {@code change}. */
  void tangent(double[] state, double time, double[] change, double[] result);
}
