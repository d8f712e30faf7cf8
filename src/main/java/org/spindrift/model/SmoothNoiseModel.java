package org.spindrift.model;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.spindrift.geometry.CellSpacing;
import org.spindrift.geometry.GridLayout;
import org.spindrift.math.linalg.ArrayKeys;
import org.spindrift.math.random.RandomStream;
import org.spindrift.math.random.SmoothNoise;
import org.spindrift.settings.Key;
import org.spindrift.settings.Section;

/** A model with smooth noise added before each step. The noise is that of one unit of time. */
public record SmoothNoiseModel(Model base, SmoothNoise noise) implements Model {
  public static final Key KEY =
      Key.optional(
          "smooth-noise", "none", "spatially smooth noise on a grid, added per unit of time");
  public static final List<Key> KEYS =
      List.of(
          Key.required("deviation", "surface standard deviation: a number, or one for each field"),
          Key.required("length", "km at which the correlation is 0.61; a list shares the variance"),
          Key.optional("depth", "no fading", "the e-folding depth of the standard deviation"));

  /** The grid that a key needs, which must have the state's dimension. */
  public static GridLayout requireGrid(
      Section owner, String key, int dimension, ModelContext context) {
    Optional<GridLayout> grid = context.grid(context.root().child("model"));
    String need = "needs a state that is a grid; set model.geometry { type = grid }, or remove it";
    return grid.filter(each -> each.size() == dimension).orElseThrow(() -> owner.error(key, need));
  }

  public static SmoothNoise readNoise(Section owner, int dimension, ModelContext context) {
    GridLayout layout = requireGrid(owner, KEY.name(), dimension, context);
    Section noise = owner.child(KEY.name()).allow(KEYS);
    ArrayKeys arrays = new ArrayKeys(noise);
    double[] deviations = arrays.vector("deviation", layout.fields().size(), "one for each field");
    noise.expect(Arrays.stream(deviations).noneMatch(each -> each < 0), "deviation", "at least 0");
    double[] depths =
        layout.levels().values().length == 0 ? new double[1] : layout.levels().values();
    double surface = depths[layout.levels().surface()];
    double scale = noise.has("depth") ? noise.positive("depth") : Double.POSITIVE_INFINITY;
    double[] fading =
        Arrays.stream(depths).map(z -> Math.exp(-Math.abs(z - surface) / scale)).toArray();
    CellSpacing spacing = new CellSpacing(layout.mesh());
    var fields = Arrays.stream(arrays.positives("length")).mapToObj(spacing::randomField).toList();
    return new SmoothNoise(fields, deviations, fading, layout.slots());
  }

  /** Adds the noise that a model's section asks for, if any. */
  public static ModelSetup read(Section model, ModelSetup setup, ModelContext context) {
    if (!model.has(KEY.name())) {
      return setup;
    }
    SmoothNoise noise = readNoise(model, setup.model().dimension(), context);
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
    public Dynamics unwrapped() {
      return base.unwrapped();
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
