package org.spindrift.model;

import java.util.Optional;

/** The map x′ = f(x, t), where t is the time of x. The field's "rates" are the next state. */
public record MapDynamics(VectorField field) implements Dynamics {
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
    return field.operations() + dimension();
  }

  @Override
  public Stepper stepper(Layout layout) {
    return new FieldStepper(field, layout)::map;
  }

  @Override
  public AdjointStepper adjoint() {
    return (state, time, gradient) -> field.adjoint(state, time, gradient.clone(), gradient);
  }

  @Override
  public Optional<Dynamics> withParameter(String key, double value) {
    return field.withParameter(key, value).map(MapDynamics::new);
  }
}
