package org.spindrift.model;

import java.io.Serializable;
import java.util.List;
import java.util.Optional;

/** The right-hand side of an ordinary differential equation. */
public interface VectorField extends Serializable {
  int dimension();

  /** The rates of members laid out as {@code [component][member]}. */
  void rates(double[][] members, double time, double[][] rates);

  void rates(double[] state, double time, double[] rates);

  /** The Jacobian at {@code state} times the first {@link #dimension} rows of perturbations. */
  void tangent(double[] state, double time, double[][] perturbations, double[][] rates);

  /** Sets {@code result} to the transposed Jacobian at {@code state} times {@code gradient}. */
  void adjoint(double[] state, double time, double[] gradient, double[] result);

  /** As {@link Dynamics#withParameter}. */
  Optional<VectorField> withParameter(String key, double value);

  /** The same field, whose finite differences, if it takes any, stay within bounds. */
  default VectorField evaluatedWithin(Bounds bounds) {
    return this;
  }

  /** A part of a step, with a field that has no jump in time on it, even at its ends. */
  record Substep(VectorField field, double start, double dt) {}

  /** Whether the field may jump in time, as it does with a held forcing. */
  default boolean hasJumps() {
    return false;
  }

  /** Cuts a step at the field's jumps. The step of a map stays whole. */
  default List<Substep> substeps(double start, double dt, Integrator integrator) {
    return List.of(new Substep(this, start, dt));
  }

  /** A faster Euler step, where the field has one. */
  default Optional<Dynamics.Stepper> fusedEuler(double dt, Dynamics.Layout layout) {
    return Optional.empty();
  }

  /** Whether the rates are a matrix product plus a term that is free of the state. */
  default boolean isLinear() {
    return false;
  }

  /** Roughly the floating-point operations in the rates of one state. */
  default double operations() {
    return 3.0 * dimension();
  }
}
