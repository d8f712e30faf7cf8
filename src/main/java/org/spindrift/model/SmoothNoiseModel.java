package org.spindrift.model;

import java.util.OptionalDouble;
import org.spindrift.math.random.RandomStream;
import org.spindrift.math.random.SmoothNoise;
import org.spindrift.settings.Section;

/** A model with smooth noise added before each step. The noise is that of one unit of time. */
public record SmoothNoiseModel(Model plain, SmoothNoise noise) implements Model {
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
    return plain.dimension();
  }

  @Override
  public boolean isLinear() {
    return false;
  }

  @Override
  public OptionalDouble step() {
    return plain.step();
  }

  @Override
  public Labels labels() {
    return plain.labels();
  }

  @Override
  public Transition transition(double start, double gap) {
    Transition way = plain.transition(start, gap);
    // Where the model adds noise of its own, its legs must stay as they are.
    int steps = way.noise().isZero() ? Math.min(1, way.stepsPerLeg()) : way.stepsPerLeg();
    return steps == 0
        ? way
        : new Transition(
            new Shaken(way.dynamics(), noise, Math.sqrt(steps * way.dt())),
            start,
            way.dt(),
            way.legs() * way.stepsPerLeg() / steps,
            steps,
            way.noise(),
            way.bounds());
  }

  private record Shaken(Dynamics plain, SmoothNoise noise, double factor) implements Dynamics {
    @Override
    public int dimension() {
      return plain.dimension();
    }

    @Override
    public boolean isLinear() {
      return false;
    }

    @Override
    public double operations() {
      return plain.operations() + 10.0 * dimension();
    }

    @Override
    public Stepper stepper(Layout layout) {
      return plain.stepper(layout);
    }

    @Override
    public boolean isRandom() {
      return true;
    }

    @Override
    public void addNoise(Layout layout, double[][] rows, double time, RandomStream random) {
      plain.addNoise(layout, rows, time, random);
      if (layout == Layout.STATE) {
        noise.add(rows[0], factor, random);
      } else {
        noise.add(rows, factor, random);
      }
    }
  }
}
