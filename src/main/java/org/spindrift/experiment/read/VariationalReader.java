package org.spindrift.experiment.read;

import java.util.List;
import java.util.Optional;
import org.spindrift.experiment.Experiment;
import org.spindrift.experiment.Prior;
import org.spindrift.math.linalg.ArrayKeys;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.method.Filter;
import org.spindrift.method.variational.Climatology;
import org.spindrift.method.variational.FourDVar;
import org.spindrift.method.variational.IncrementalMinimiser;
import org.spindrift.model.ModelKeys;
import org.spindrift.settings.Key;
import org.spindrift.settings.Kind;
import org.spindrift.settings.Section;

/** Reads 4D-Var. */
final class VariationalReader {
  static final Kind<MethodReader.Context, Filter<?>> KIND =
      new Kind<>(
          "4dvar",
          "incremental 4D-Var: a strong constraint without model noise, and a weak one with it",
          List.of(
              Key.optional("window", "the whole record", "cycles in a window"),
              Key.optional("shift", "window", "cycles from one window's end to the next one's"),
              Key.of(
                  "reuse",
                  "true",
                  "a window fits all its observations; false for just the new ones"),
              Key.optional(
                  "background", "prior.variance", "variance at the start of the later windows"),
              Key.optional(
                  "climatology",
                  "none",
                  "or: that variance as a factor on a free run's covariance"),
              Key.of("iterations", "50", "most linearisations of a window"),
              Key.of("tolerance", "1e-5", "stop at a step this short, in posterior deviations"),
              Key.of("smooth", "true", "4D-Var always writes the smoothed stage")),
          VariationalReader::read);

  private VariationalReader() {}

  private static Filter<?> read(Section method, MethodReader.Context context) {
    Experiment experiment = context.experiment();
    if (!method.flag("smooth")) {
      throw method.error("smooth", "cannot be false, since 4D-Var finds trajectories; remove it");
    }
    if (!method.has("window")) {
      method.forbid(
          List.of("shift", "reuse", "background", "climatology"),
          "has no use over the whole record; set window, or remove it");
    }
    if (context.hasGate()) {
      throw method.error(
          "type", "cannot be 4dvar beside a sensor's gate, which needs a forecast variance");
    }
    int window =
        method.has("window")
            ? method.whole("window", 1, MethodReader.MOST_CYCLES)
            : Integer.MAX_VALUE;
    Prior prior = experiment.prior();
    FourDVar.Background first = () -> prior.law().variance();
    return new FourDVar(
        window,
        method.has("shift") ? method.whole("shift", 1, window) : window,
        method.flag("reuse"),
        new FourDVar.Backgrounds(first, later(method, context).orElse(first)),
        new IncrementalMinimiser(
            method.whole("iterations", 1, 1_000_000), method.positive("tolerance")));
  }

  private static Optional<FourDVar.Background> later(Section method, MethodReader.Context context) {
    method.atMostOne("background", "climatology");
    if (method.has("climatology")) {
      Prior prior = context.experiment().prior();
      return Optional.of(
          new Climatology(
              method.positive("climatology"),
              index -> prior.law(),
              context.problem().typical(),
              context.experiment().seed()));
    }
    if (!method.has("background")) {
      return Optional.empty();
    }
    Covariance variance =
        new ArrayKeys(method)
            .variance("background", context.problem().dimension(), ModelKeys.PER_COMPONENT);
    return Optional.of(() -> variance);
  }
}
