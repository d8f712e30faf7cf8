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
    FieldStepper stepper = new FieldStepper(field, layout);
    return integrator == Integrator.RK4
        ? (rows, time) -> stepper.rungeKutta(rows, time, dt)
        : field.fusedEuler(dt, layout).orElse((rows, time) -> stepper.euler(rows, time, dt));
  }

  @Override
  public AdjointStepper adjoint() {
    return new RungeKuttaAdjoint(field, integrator, dt);
  }

  @Override
  public Optional<Dynamics> withParameter(String key, double value) {
    return field.withParameter(key, value).map(other -> new OdeDynamics(other, integrator, dt));
  }
}
