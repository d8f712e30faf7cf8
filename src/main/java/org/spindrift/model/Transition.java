package org.spindrift.model;

import java.io.Serializable;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.random.RandomStream;

/**
 * The way from one observation time to the next: {@code legs} times over, take {@code stepsPerLeg}
 * deterministic steps and then add normal {@code noise}.
 */
public record Transition(
    Dynamics dynamics,
    double start,
    double dt,
    int legs,
    int stepsPerLeg,
    Covariance noise,
    Bounds bounds)
    implements Serializable {
  public Transition(
      Dynamics dynamics, double start, double dt, int legs, int stepsPerLeg, Covariance noise) {
    this(dynamics, start, dt, legs, stepsPerLeg, noise, Bounds.NONE);
  }

  /** The same way, with states clipped at its start and after each noise. */
  public Transition within(Bounds bounds) {
    return new Transition(dynamics, start, dt, legs, stepsPerLeg, noise, bounds);
  }

  /** Stays in place and adds noise. */
  public static Transition still(Covariance noise) {
    return new Transition(Affine.identity(noise.size()), 0, 0, 1, 0, noise);
  }

  public Transition withoutNoise() {
    return dynamics.isRandom()
        ? new Transition(dynamics, start, dt, legs, stepsPerLeg, noise.times(0), bounds)
        : new Transition(dynamics, start, dt, 1, legs * stepsPerLeg, noise.times(0), bounds);
  }

  /** The same way, after it has been gone {@code times} times. */
  public Transition repeated(int times) {
    return new Transition(
        dynamics, start + dt * times * legs * stepsPerLeg, dt, legs, stepsPerLeg, noise, bounds);
  }

  /** When a step of a leg begins. */
  public double time(int leg, int step) {
    return start + (leg * stepsPerLeg + step) * dt;
  }

  /** Takes the deterministic steps of one leg. */
  public void walk(Dynamics.Stepper stepper, double[][] rows, int leg) {
    stepper.walk(rows, start, dt, leg * stepsPerLeg, stepsPerLeg);
  }

  private void walk(Dynamics.Stepper stepper, double[][] rows, int leg, int firstMember) {
    try {
      walk(stepper, rows, leg);
    } catch (ModelException e) {
      throw e.inBlock(firstMember);
    }
  }

  /**
   * Moves members all the way but for the last noise, which a proposal may draw more wisely.
   *
   * @param first the number of the first of them, by which a failure is reported
   */
  public void drift(double[][] members, int first, RandomStream random) {
    Dynamics.Stepper stepper = dynamics.stepper(Dynamics.Layout.MEMBERS);
    for (int leg = 0; leg < legs; leg++) {
      if (leg > 0) {
        noise.perturb(members, random);
      }
      bounds.clip(members);
      dynamics.addNoise(Dynamics.Layout.MEMBERS, members, time(leg, 0), random);
      walk(stepper, members, leg, first);
    }
  }

  public void advance(double[][] members, int first, RandomStream random) {
    drift(members, first, random);
    land(members, random);
  }

  /** Adds the last noise to members that have drifted. */
  public void land(double[][] members, RandomStream random) {
    noise.perturb(members, random);
    bounds.clip(members);
  }

  public void advance(double[] state, RandomStream random) {
    try {
      advance(dynamics.stepper(Dynamics.Layout.STATE), state, 0, random);
    } catch (ModelException e) {
      throw e.about("a state outside the ensemble");
    }
  }

  /** With a stepper for whole states, whose scratch space serves one after another. */
  public void advance(Dynamics.Stepper stepper, double[] state, int member, RandomStream random) {
    double[][] rows = {state};
    for (int leg = 0; leg < legs; leg++) {
      bounds.clip(state);
      dynamics.addNoise(Dynamics.Layout.STATE, rows, time(leg, 0), random);
      walk(stepper, rows, leg, member);
      noise.perturb(state, random);
    }
    bounds.clip(state);
  }

  /** Roughly the floating-point operations for one member, a normal draw counting as 80. */
  public double operations() {
    double draws = noise.isZero() ? 0 : 80.0 * noise.size();
    return legs * (stepsPerLeg * dynamics.operations() + draws);
  }
}
