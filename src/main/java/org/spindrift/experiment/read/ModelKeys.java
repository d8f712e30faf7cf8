package org.spindrift.experiment.read;

import java.util.List;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.spindrift.geometry.GridLayout;
import org.spindrift.math.linalg.ArrayKeys;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.model.Dynamics;
import org.spindrift.model.Integrator;
import org.spindrift.model.Model;
import org.spindrift.model.ModelNoise;
import org.spindrift.model.OdeDynamics;
import org.spindrift.model.SteppedModel;
import org.spindrift.model.VectorField;
import org.spindrift.settings.Key;
import org.spindrift.settings.Section;

/** The keys that several types of model share, and what they make. */
final class ModelKeys {
  static final String PER_COMPONENT = "one for each component of the model";

  static final int MOST_COMPONENTS = 100_000_000;

  static final Key NOISE_AT =
      Key.of("noise-at", "step", "step, or all at once at each observation");

  static final Key NOISE = Key.of("noise", "0", "variance injected per noise-interval");

  static final List<Key> STEPPED_NOISE =
      List.of(
          NOISE, Key.optional("noise-interval", "dt", "the time that noise refers to"), NOISE_AT);

  static final List<Key> FLOW =
      Key.join(STEPPED_NOISE, Key.of("integrator", "rk4", "euler or rk4"), GeometryReader.KEY);

  static final Key UNIT_STEP = Key.of("dt", "1", "the time that one step takes");

  static final Key DIMENSION =
      Key.optional("dimension", "from the lists", "number of components; 1 if nothing is a list");

  private ModelKeys() {}

  static ModelSetup flow(Section model, VectorField field) {
    return ModelSetup.plain(
        stepped(
            model,
            new OdeDynamics(
                field, model.choice("integrator", Integrator.class), model.positive("dt"))));
  }

  static Model stepped(Section model, Dynamics dynamics) {
    return stepped(model, dynamics, model.positive("dt"));
  }

  static Model stepped(Section model, Dynamics dynamics, double dt) {
    double interval = model.has("noise-interval") ? model.positive("noise-interval") : dt;
    return new SteppedModel(dynamics, dt, noise(model, dynamics.dimension(), interval));
  }

  static ModelNoise noise(Section model, int dimension, double interval) {
    return new ModelNoise(
        new ArrayKeys(model).variance("noise", dimension, PER_COMPONENT),
        interval,
        model.choice("noise-at", ModelNoise.At.class));
  }

  /** For a type that has no noise keys: {@code variance} is added in each step. */
  static Model withStepNoise(Section model, Dynamics dynamics, double variance) {
    double dt = model.positive("dt");
    return new SteppedModel(
        dynamics,
        dt,
        new ModelNoise(
            Covariance.isotropic(dynamics.dimension(), variance), dt, ModelNoise.At.STEP));
  }

  /** As it is set, or else from the grid, these keys' lists or the prior's. */
  static OptionalInt dimension(Section model, ReadingContext around, String... lists) {
    if (model.has("dimension")) {
      return OptionalInt.of(model.whole("dimension", 1, MOST_COMPONENTS));
    }
    return Stream.of(
            Grids.layout(model, around.file()).map(GridLayout::size).stream(),
            Stream.of(lists).map(new ArrayKeys(model)::length),
            Stream.of("mean", "variance").map(new ArrayKeys(around.prior())::length))
        .flatMapToInt(lengths -> lengths.mapToInt(Integer::intValue))
        .filter(length -> length > 0)
        .findFirst();
  }
}
