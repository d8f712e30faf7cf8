package org.spindrift.api.model;

/**
 * The transposed Jacobian of a model's f: of its rates, or of its map. Without it, Spindrift works
 * out each column of the Jacobian, which is slow for a long state.
 */
public interface Adjoint {
  /** Sets {@code result} to the transposed Jacobian at {@code state} times {@code gradient}. */
  void adjoint(double[] state, double time, double[] gradient, double[] result);
}
