package org.spindrift.experiment.read;

import java.util.List;
import java.util.Optional;
import org.spindrift.experiment.Experiment;
import org.spindrift.experiment.Prior;
import org.spindrift.experiment.Schedule;
import org.spindrift.experiment.Twin;
import org.spindrift.experiment.settings.Arrangements;
import org.spindrift.experiment.settings.Canon;
import org.spindrift.experiment.settings.Key;
import org.spindrift.experiment.settings.Kind;
import org.spindrift.experiment.settings.Section;
import org.spindrift.io.Location;
import org.spindrift.math.Normal;
import org.spindrift.model.Model;
import org.spindrift.model.Transition;
import org.spindrift.sensor.Sensor;

/** Reads the problem of an experiment: its model, prior, sensors and schedule. */
final class ExperimentReader {
  static final List<Key> PRIOR_KEYS =
      List.of(
          Key.required("mean", "mean of the first state: a number or a list"),
          Key.required("variance", "variance of the first state"),
          Key.optional("time", "0, or the first time in the files", "the time of the first state"),
          Key.of("spin-up", "0", "integrate a draw this long without noise, and make it the mean"));
  static final List<Key> TWIN_KEYS =
      List.of(
          Key.required("cycles", "number of observation times"),
          Key.of("trajectories", "1", "number of independent truths"),
          Key.optional("interval", "model.dt", "time between observations"),
          Key.of("burn-in", "0", "cycles that the summary's scores leave out"),
          Key.optional("model", "none", "model keys that differ for the truth"));

  private final SeriesReader series;

  ExperimentReader(Location file) {
    series = new SeriesReader(file);
  }

  Experiment read(Section root) {
    Inputs inputs = new Inputs(series, root);
    Section prior = root.child("prior").allow(PRIOR_KEYS);
    Nature nature = Kind.read(ModelReader.KINDS, root.child("model"), prior);
    List<SensorReader.Entry> sensors = SensorReader.read(root, nature);
    Normal written = written(prior, nature);
    Sensor sensor = SensorReader.combined(sensors);
    Schedule schedule =
        root.has("twin")
            ? twin(root, prior, sensors, nature)
            : inputs.schedule(prior, sensors, nature.model());
    long seed = root.anyWhole("seed");
    Transition spinUp = null;
    if (prior.atLeast("spin-up", 0) > 0) {
      double time = Steps.read(prior, "spin-up", nature.model());
      spinUp = nature.model().transition(schedule.time(0) - time, time).withoutNoise();
    }
    return new Experiment(
        seed,
        nature.model(),
        new Prior(written, spinUp, seed),
        sensor,
        SensorReader.instruments(sensors),
        schedule);
  }

  private static Normal written(Section prior, Nature nature) {
    Arrangements arrays = new Arrangements(prior);
    int dimension = nature.model().dimension();
    return new Normal(
        nature
            .prior()
            .filter(law -> !prior.has("mean"))
            .map(Normal::mean)
            .orElseGet(() -> arrays.vector("mean", dimension, ModelReader.PER_COMPONENT)),
        nature
            .prior()
            .filter(law -> !prior.has("variance"))
            .map(Normal::variance)
            .orElseGet(() -> arrays.variance("variance", dimension, ModelReader.PER_COMPONENT)));
  }

  private static Twin twin(
      Section root, Section prior, List<SensorReader.Entry> sensors, Nature nature) {
    Section twin = root.child("twin").allow(TWIN_KEYS);
    for (SensorReader.Entry entry : sensors) {
      for (Key key : SeriesReader.KEYS) {
        if (entry.section().has(key.name())) {
          throw entry
              .section()
              .error(
                  key.name(),
                  "has no use in a twin, which draws its observations; remove it, or remove twin");
        }
      }
    }
    Model model = nature.model();
    Nature truth = twin.has("model") ? truth(twin, root.child("model"), prior) : nature;
    if (truth.model().dimension() != model.dimension()) {
      throw twin.error(
          "model",
          "has %d components and model %d; make them equal"
              .formatted(truth.model().dimension(), model.dimension()));
    }
    int cycles = twin.whole("cycles", 1, 100_000_000);
    double interval =
        twin.has("interval")
            ? Steps.read(twin, "interval", model, truth.model())
            : model.step().orElse(1);
    Optional<String> fault = Steps.fault(truth.model(), 0, interval);
    if (fault.isPresent()) {
      throw twin.error(
          "interval",
          "is by default %s, which for the truth is %s; set it"
              .formatted(Canon.plain(interval), fault.get()));
    }
    Sensor seen = SensorReader.combined(sensors);
    return new Twin(
        truth.model(),
        truth.sensor().apply(seen.view(), seen.noise()),
        twin.whole("trajectories", 1, 1_000_000),
        cycles,
        twin.whole("burn-in", 0, cycles - 1),
        prior.has("time") ? prior.number("time") : 0,
        interval);
  }

  /** A truth of another type shares no keys with the model. */
  private static Nature truth(Section twin, Section model, Section prior) {
    Section own = twin.child("model");
    boolean isOtherType = own.has("type") && !own.text("type").equals(model.text("type"));
    return Kind.read(ModelReader.KINDS, isOtherType ? own : own.over(model), prior);
  }
}
