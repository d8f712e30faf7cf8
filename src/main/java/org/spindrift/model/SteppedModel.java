package org.spindrift.model;

import java.util.OptionalDouble;

/** A model that moves in steps of {@code dt}. */
public record SteppedModel(Dynamics dynamics, double dt, ModelNoise noise) implements Model {
  @Override
  public int dimension() {
    return dynamics.dimension();
  }

  @Override
  public boolean isLinear() {
    return dynamics.isLinear();
  }

  @Override
  public OptionalDouble step() {
    return OptionalDouble.of(dt);
  }

  @Override
  public Transition transition(double start, double gap) {
    // Rounded, since 0.3 / 0.1 falls just short of 3.
    int steps = Math.toIntExact(Math.round(gap / dt));
    if (dynamics.isRandom()) {
      return steps == 0
          ? Transition.identity(noise.over(0))
          : new Transition(dynamics, start, dt, steps, 1, noise.over(dt));
    }
    return steps == 0 || noise.at() == ModelNoise.At.OBSERVATION || noise.variance().isZero()
        ? new Transition(dynamics, start, dt, 1, steps, noise.over(steps * dt))
        : new Transition(dynamics, start, dt, steps, 1, noise.over(dt));
  }
}
