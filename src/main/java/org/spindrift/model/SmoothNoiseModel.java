package org.spindrift.model;

import java.util.OptionalDouble;
import org.spindrift.math.random.RandomStream;
import org.spindrift.math.random.SmoothNoise;
import org.spindrift.settings.Section;

/** A model with smooth noise added before each step. The noise is that of one unit of time. */
public record SmoothNoiseModel(Model base, SmoothNoise noise) implements Model {
  /** Adds the noise that a model's section asks for, if any. */
  public static ModelSetup read(Section model, ModelSetup setup, ModelContext context) {
    if (!model.has(SmoothNoiseKeys.KEY.name())) {
      return setup;
    }
    SmoothNoise noise = SmoothNoiseKeys.read(model, setup.model().dimension(), context);
    return setup.withModel(new SmoothNoiseModel(setup.model(), noise));
  }

  @Override
  public int dimension() {
    return base.dimension();
  }

  @Override
  public OptionalDouble step() {
    return base.step();
  }

  @Override
  public Labels labels() {
    return base.labels();
  }

  @Override
  public Transition transition(double start, double gap) {
    Transition plain = base.transition(start, gap);
    if (plain.stepsPerSubinterval() == 0) {
      return plain;
    }
    // A model with Gaussian noise keeps the steps at which it adds that noise.
    int steps = plain.noise().isZero() ? 1 : plain.stepsPerSubinterval();
    int parts = plain.subintervals() * plain.stepsPerSubinterval() / steps;
    Dynamics noisy = new NoisyDynamics(plain.dynamics(), noise, Math.sqrt(steps * plain.dt()));
    return new Transition(noisy, start, plain.dt(), parts, steps, plain.noise(), plain.bounds());
  }

  private record NoisyDynamics(Dynamics base, SmoothNoise noise, double factor)
      implements Dynamics {
    @Override
    public int dimension() {
      return base.dimension();
    }

    @Override
    public double operations() {
      return base.operations() + 10.0 * dimension();
    }

    @Override
    public Stepper stepper(Layout layout) {
      return base.stepper(layout);
    }

    @Override
    public boolean isRandom() {
      return true;
    }

    @Override
    public void addNoise(Layout layout, double[][] rows, double time, RandomStream random) {
      base.addNoise(layout, rows, time, random);
      if (layout == Layout.STATE) {
        noise.add(rows[0], factor, random);
      } else {
        noise.add(rows, factor, random);
      }
    }
  }
}
