package org.spindrift.model.external;

import java.math.BigDecimal;
import java.util.OptionalDouble;
import java.util.SortedMap;
import org.spindrift.model.Dynamics;
import org.spindrift.model.Model;
import org.spindrift.model.ModelContext;
import org.spindrift.model.ModelKeys;
import org.spindrift.model.ModelNoise;
import org.spindrift.model.ModelSetup;
import org.spindrift.model.Transition;
import org.spindrift.settings.Section;

/**
 * A model that a user's command advances in restart files. Starting the command may take long, so
 * the whole of a gap is one step of the transition, with its noise and its bounds at the ends.
 */
record RestartModel(
    RestartCommand command,
    int dimension,
    double dt,
    SortedMap<String, Double> parameters,
    ModelNoise noise)
    implements Model {
  static ModelSetup read(
      Section model, ModelContext context, Program program, SortedMap<String, Double> parameters) {
    model.require(
        context.grid(model).isPresent(),
        "exchange",
        "= files needs a state that is read from a file; set model.geometry { type = grid, file,"
            + " variables }");
    model.require(
        model.text("derivatives").equals("none"),
        "derivatives",
        "cannot be taken through restart files; remove it, or use exchange = binary");
    model.require(
        !model.has("noise-at") || model.text("noise-at").equals("observation"),
        "noise-at",
        "cannot be step, since with exchange = files one call takes all the steps; remove it");
    int dimension = ModelKeys.dimension(model, context).orElseThrow();
    int size = context.grid(model).orElseThrow().size();
    model.require(dimension == size, "dimension", "is not the grid's, %d; remove it", size);
    var command =
        new RestartCommand(
            program,
            context.restartFiles(model),
            model.has("scratch") ? model.text("scratch") : "",
            model.positive("timeout"),
            model.whole("retries", 0, 100));
    double dt = model.positive("dt");
    double interval = model.has("noise-interval") ? model.positive("noise-interval") : dt;
    return ModelSetup.of(
        new RestartModel(
            command, dimension, dt, parameters, ModelKeys.noise(model, dimension, interval)));
  }

  @Override
  public OptionalDouble step() {
    return OptionalDouble.of(dt);
  }

  @Override
  public Transition transition(double start, double gap) {
    int steps = Math.toIntExact(Math.round(gap / dt));
    // In decimals, so that the command is told 0.3 for three steps of 0.1.
    double interval = BigDecimal.valueOf(dt).multiply(BigDecimal.valueOf(steps)).doubleValue();
    Dynamics whole = new RestartDynamics(command, dimension, interval, steps, parameters);
    return new Transition(whole, start, interval, 1, Math.min(1, steps), noise.over(interval));
  }
}
