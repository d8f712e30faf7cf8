package org.spindrift.model;

import java.io.Serializable;
import java.util.Arrays;
import java.util.function.IntFunction;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.random.RandomStream;

/**
 * How a state moves from one observation time to the next. In each of the {@code subintervals}, it
 * takes {@code stepsPerSubinterval} steps of the dynamics and then receives Gaussian {@code noise}.
 */
public record Transition(
    Dynamics dynamics,
    double start,
    double dt,
    int subintervals,
    int stepsPerSubinterval,
    Covariance noise,
    Bounds bounds)
    implements Serializable {

  public Transition(
      Dynamics dynamics, double start, double dt, int subintervals, int steps, Covariance noise) {
    this(dynamics, start, dt, subintervals, steps, noise, Bounds.NONE);
  }

  /**
   * The same transition, with states clipped at its start, between its steps and after each noise.
   */
  public Transition withBounds(Bounds bounds) {
    boolean isUnchanged = bounds.isEmpty() || stepsPerSubinterval == 0;
    Dynamics bounded = isUnchanged ? dynamics : new BoundedDynamics(dynamics, bounds);
    return new Transition(bounded, start, dt, subintervals, stepsPerSubinterval, noise, bounds);
  }

  /** Leaves the state where it is, and adds noise. */
  public static Transition identity(Covariance noise) {
    return new Transition(Affine.identity(noise.size()), 0, 0, 1, 0, noise);
  }

  /** Whether it does nothing but keep the state within its bounds. */
  public boolean isIdentity() {
    return stepsPerSubinterval == 0 && noise.isZero() && !dynamics.isRandom();
  }

  public Transition withoutNoise() {
    int parts = dynamics.isRandom() ? subintervals : 1;
    int steps = subintervals / parts * stepsPerSubinterval;
    return new Transition(dynamics, start, dt, parts, steps, noise.times(0), bounds);
  }

  /** The same transition, starting after {@code times} of its own lengths. */
  public Transition shifted(int times) {
    double later = start + dt * times * subintervals * stepsPerSubinterval;
    return new Transition(dynamics, later, dt, subintervals, stepsPerSubinterval, noise, bounds);
  }

  /** The time at which a step of a subinterval begins. */
  public double time(int subinterval, int step) {
    return start + (subinterval * stepsPerSubinterval + step) * dt;
  }

  /** Takes the deterministic steps of one subinterval. */
  public void integrate(Dynamics.Stepper stepper, double[][] rows, int subinterval) {
    stepper.integrate(rows, start, dt, subinterval * stepsPerSubinterval, stepsPerSubinterval);
  }

  private void integrate(
      Dynamics.Stepper stepper, double[][] rows, int subinterval, int firstMember) {
    try {
      integrate(stepper.fromMember(firstMember), rows, subinterval);
    } catch (ModelException e) {
      throw e.inBlock(firstMember);
    }
  }

  /**
   * Advances members without the last noise, which a particle filter's proposal may draw itself.
   *
   * @param first the first member's index in the ensemble, for error messages
   */
  public void advanceWithoutFinalNoise(double[][] members, int first, RandomStream random) {
    Dynamics.Stepper stepper = dynamics.stepper(Dynamics.Layout.MEMBERS);
    for (int subinterval = 0; subinterval < subintervals; subinterval++) {
      if (subinterval > 0) {
        noise.perturb(members, random);
      }
      bounds.clip(members);
      dynamics.addNoise(Dynamics.Layout.MEMBERS, members, time(subinterval, 0), random);
      integrate(stepper, members, subinterval, first);
    }
    if (!bounds.isEmpty() && noise.isZero()) {
      bounds.clip(members);
    }
  }

  public void advance(double[][] members, int first, RandomStream random) {
    advanceWithoutFinalNoise(members, first, random);
    addFinalNoise(members, random);
  }

  /** Completes {@link #advanceWithoutFinalNoise}. */
  public void addFinalNoise(double[][] members, RandomStream random) {
    noise.perturb(members, random);
    bounds.clip(members);
  }

  public void advance(double[] state, RandomStream random) {
    try {
      advance(dynamics.stepper(Dynamics.Layout.STATE), state, 0, random);
    } catch (ModelException e) {
      throw e.withSubject("a state outside the ensemble");
    }
  }

  /** With a stepper in the STATE layout, so that many states can reuse its scratch space. */
  private void advance(Dynamics.Stepper stepper, double[] state, int member, RandomStream random) {
    double[][] rows = {state};
    for (int subinterval = 0; subinterval < subintervals; subinterval++) {
      bounds.clip(state);
      dynamics.addNoise(Dynamics.Layout.STATE, rows, time(subinterval, 0), random);
      integrate(stepper, rows, subinterval, member);
      noise.perturb(state, random);
    }
    bounds.clip(state);
  }

  /**
   * Advances whole states, each with its own stream. The result is the same whether the stepper
   * takes them one by one or together.
   *
   * @param streams gives the stream of a member, by its number in the ensemble
   */
  public void advanceEach(double[][] states, int first, IntFunction<RandomStream> streams) {
    Dynamics.Stepper stepper = dynamics.stepper(Dynamics.Layout.STATE);
    if (!stepper.takesManyStates()) {
      for (int k = 0; k < states.length; k++) {
        advance(stepper, states[k], first + k, streams.apply(first + k));
      }
      return;
    }
    RandomStream[] random = new RandomStream[states.length];
    Arrays.setAll(random, k -> streams.apply(first + k));
    for (int subinterval = 0; subinterval < subintervals; subinterval++) {
      for (int k = 0; k < states.length; k++) {
        bounds.clip(states[k]);
        dynamics.addNoise(
            Dynamics.Layout.STATE, new double[][] {states[k]}, time(subinterval, 0), random[k]);
      }
      integrate(stepper, states, subinterval, first);
      for (int k = 0; k < states.length; k++) {
        noise.perturb(states[k], random[k]);
      }
    }
    for (double[] state : states) {
      bounds.clip(state);
    }
  }

  /** Roughly the floating-point operations for one member, a normal draw counting as 80. */
  public double operations() {
    double draws = noise.isZero() ? 0 : 80.0 * noise.size();
    return subintervals * (stepsPerSubinterval * dynamics.operations() + draws);
  }
}
