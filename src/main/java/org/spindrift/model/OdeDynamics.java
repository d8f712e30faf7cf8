package org.spindrift.model;

import java.util.Optional;

/** A differential equation made into a map by an integrator. */
public record OdeDynamics(VectorField field, Integrator integrator, double dt) implements Dynamics {
  @Override
  public int dimension() {
    return field.dimension();
  }

  @Override
  public boolean isLinear() {
    return field.isLinear();
  }

  @Override
  public double operations() {
    return integrator == Integrator.EULER
        ? field.operations() + 2.0 * dimension()
        : 4 * field.operations() + 18.0 * dimension();
  }

  @Override
  public Stepper stepper(Layout layout) {
    Optional<Stepper> fused =
        integrator == Integrator.EULER ? field.fusedEuler(dt, layout) : Optional.empty();
    return fused.orElseGet(() -> integrator.stepper(Integrator.Rates.of(field, layout), dt));
  }

  @Override
  public AdjointStepper adjoint() {
    return integrator.adjoint(field, dt);
  }

  @Override
  public Optional<Dynamics> withParameter(String key, double value) {
    return field.withParameter(key, value).map(other -> new OdeDynamics(other, integrator, dt));
  }
}
