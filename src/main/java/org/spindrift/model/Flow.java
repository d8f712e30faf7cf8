package org.spindrift.model;

import java.util.Optional;

/** A differential equation made into a map by an integrator. */
public record Flow(VectorField field, Integrator integrator, double dt) implements Dynamics {
  @Override
  public int dimension() {
    return field.dimension();
  }

  @Override
  public boolean isLinear() {
    return false;
  }

  @Override
  public double operations() {
    return dimension() * (integrator == Integrator.EULER ? 5.0 : 30.0);
  }

  @Override
  public Stepper stepper(Layout layout) {
    Optional<Stepper> fused =
        integrator == Integrator.EULER ? field.fusedEuler(dt, layout) : Optional.empty();
    if (fused.isPresent()) {
      return fused.get();
    }
    int last = dimension();
    return switch (layout) {
      case MEMBERS -> integrator.stepper(field::rates, dt);
      case STATE ->
          integrator.stepper((rows, time, rates) -> field.rates(rows[0], time, rates[0]), dt);
      case TANGENT ->
          integrator.stepper(
              (rows, time, rates) -> {
                field.rates(rows[last], time, rates[last]);
                field.tangent(rows[last], time, rows, rates);
              },
              dt);
    };
  }

  @Override
  public Adjoint adjoint() {
    return integrator.adjoint(field, dt);
  }

  @Override
  public Optional<Dynamics> with(String key, double value) {
    return field.with(key, value).map(other -> new Flow(other, integrator, dt));
  }
}
