package org.spindrift.model;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.spindrift.math.random.RandomStream;

/**
 * A map that is only ever evaluated within bounds: each step begins by clipping its state. The end
 * of the last step is left to {@link Transition}, which clips it once it has added the noise.
 *
 * <p>The tangent and the adjoint know of no noise, so they are those of a step that is clipped at
 * both ends. On a bound they are the derivatives from within.
 */
public record BoundedDynamics(Dynamics base, Bounds bounds) implements Dynamics {
  @Override
  public int dimension() {
    return base.dimension();
  }

  @Override
  public double operations() {
    return base.operations() + 2.0 * dimension();
  }

  /** Clips the start of each step alone, even in the tangent layout. */
  public Stepper stepperWithUnclippedEnd(Layout layout) {
    return clipping(base.evaluatedWithin(bounds).stepper(layout), layout);
  }

  private Stepper clipping(Stepper stepper, Layout layout) {
    return new Stepper() {
      @Override
      public void step(double[][] rows, double time) {
        bounds.clip(layout, rows);
        stepper.step(rows, time);
      }

      @Override
      public Stepper fromMember(int first) {
        return clipping(stepper.fromMember(first), layout);
      }
    };
  }

  @Override
  public Stepper stepper(Layout layout) {
    Stepper stepper = stepperWithUnclippedEnd(layout);
    if (layout != Layout.TANGENT) {
      return stepper;
    }
    Stepper plain = stepperWithUnclippedEnd(Layout.STATE);
    return (rows, time) -> {
      double[] state = rows[rows.length - 1];
      double[] start = bounds.clipped(state);
      stepper.step(rows, time);
      bounds.forEachClipped(
          limitFromWithin(plain, start, state, time), i -> Arrays.fill(rows[i], 0));
      bounds.clip(state);
    };
  }

  @Override
  public AdjointStepper adjoint() {
    AdjointStepper adjoint = base.evaluatedWithin(bounds).adjoint();
    Stepper plain = stepperWithUnclippedEnd(Layout.STATE);
    return (state, time, gradient) -> {
      double[] start = bounds.clipped(state);
      double[] end = start.clone();
      plain.step(new double[][] {end}, time);
      bounds.pullBack(limitFromWithin(plain, start, end, time), gradient);
      adjoint.pullBack(start, time, gradient);
      bounds.pullBack(state, gradient);
    };
  }

  /**
   * The end of a step, to judge by which components are clipped. One that rests on its bound takes
   * the value that it gets from a start just within: a nearly empty tank overshoots and forgets its
   * level, whereas a rare species keeps growing in proportion to its numbers.
   */
  private double[] limitFromWithin(Stepper plain, double[] start, double[] end, double time) {
    int[] resting =
        IntStream.range(0, end.length)
            .filter(i -> end[i] == start[i] && bounds.inwardSign(i, end[i]) != 0)
            .toArray();
    if (resting.length == 0) {
      return end;
    }
    double[] near = start.clone();
    for (int i : resting) {
      near[i] += bounds.inwardSign(i, near[i]) * Math.max(1e-100, 1e-12 * Math.abs(near[i]));
    }
    plain.step(new double[][] {near}, time);
    double[] limit = end.clone();
    for (int i : resting) {
      limit[i] = near[i];
    }
    return limit;
  }

  @Override
  public boolean hasDerivatives() {
    return base.hasDerivatives();
  }

  @Override
  public boolean isRandom() {
    return base.isRandom();
  }

  @Override
  public void addNoise(Layout layout, double[][] rows, double time, RandomStream random) {
    base.addNoise(layout, rows, time, random);
  }

  @Override
  public Optional<Dynamics> withParameter(String key, double value) {
    return base.withParameter(key, value).map(other -> new BoundedDynamics(other, bounds));
  }

  @Override
  public Dynamics unwrapped() {
    return base.unwrapped();
  }
}
