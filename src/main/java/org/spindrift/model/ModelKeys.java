package org.spindrift.model;

import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.spindrift.geometry.GridLayout;
import org.spindrift.math.linalg.ArrayKeys;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.settings.Key;
import org.spindrift.settings.Section;

/** The keys that several types of model share, and their readers. */
public final class ModelKeys {

  public static final int MAX_COMPONENTS = 100_000_000;

  public static final Key NOISE_AT =
      Key.of("noise-at", "step", "add noise at each step, or all at once at each observation");

  public static final Key NOISE = Key.of("noise", "0", "variance injected per noise-interval");

  public static final List<Key> STEPPED_NOISE =
      List.of(
          NOISE,
          Key.optional("noise-interval", "dt", "the time over which noise accumulates"),
          NOISE_AT);

  public static final Key GEOMETRY =
      Key.optional(
          "geometry",
          "the model's own",
          "where the components lie, for localisation: a line, unless the model is a ring");
  public static final List<Key> ODE =
      Key.join(STEPPED_NOISE, Key.of("integrator", "rk4", "euler or rk4"), GEOMETRY);

  public static final Key UNIT_STEP = Key.of("dt", "1", "the time that one step takes");

  public static final Key DIMENSION =
      Key.optional("dimension", "from the lists", "number of components; 1 if nothing is a list");

  private ModelKeys() {}

  /** A differential equation with the keys dt and {@link #ODE}. */
  public static ModelSetup ode(Section model, VectorField field) {
    boolean isEuler = model.oneOf("integrator", List.of("euler", "rk4")).equals("euler");
    Integrator integrator = isEuler ? Integrator.EULER : Integrator.RK4;
    return stepped(model, new FieldDynamics(field, integrator, model.positive("dt")));
  }

  /** Dynamics with the keys dt and {@link #STEPPED_NOISE}. */
  public static ModelSetup stepped(Section model, Dynamics dynamics) {
    return stepped(model, dynamics, model.positive("dt"));
  }

  public static ModelSetup stepped(Section model, Dynamics dynamics, double dt) {
    double interval = model.has("noise-interval") ? model.positive("noise-interval") : dt;
    return ModelSetup.of(
        new SteppedModel(dynamics, dt, noise(model, dynamics.dimension(), interval)));
  }

  public static ModelNoise noise(Section model, int dimension, double interval) {
    var variance = new ArrayKeys(model).variance("noise", dimension, ArrayKeys.PER_COMPONENT);
    return new ModelNoise(variance, interval, model.choice("noise-at", ModelNoise.At.class));
  }

  /** For a type that has no noise keys: {@code variance} is added in each step. */
  public static ModelSetup withStepNoise(Section model, Dynamics dynamics, double variance) {
    double dt = model.positive("dt");
    Covariance noise = Covariance.isotropic(dynamics.dimension(), variance);
    return ModelSetup.of(
        new SteppedModel(dynamics, dt, new ModelNoise(noise, dt, ModelNoise.At.STEP)));
  }

  /** The name in a path such as "parameters.sigma"; empty for any other path. */
  public static String parameterName(String key) {
    return key.startsWith("parameters.") ? key.substring("parameters.".length()) : "";
  }

  /** The key dimension; or else the size of the grid, of these keys' lists, or of the prior's. */
  public static OptionalInt dimension(Section model, ModelContext context, String... lists) {
    if (model.has("dimension")) {
      return OptionalInt.of(model.whole("dimension", 1, MAX_COMPONENTS));
    }
    IntStream grid = context.grid(model).stream().mapToInt(GridLayout::size);
    IntStream own = Stream.of(lists).mapToInt(new ArrayKeys(model)::length);
    var prior = Stream.of("mean", "variance").mapToInt(new ArrayKeys(context.prior())::length);
    return IntStream.concat(grid, IntStream.concat(own, prior)).filter(n -> n > 0).findFirst();
  }
}
