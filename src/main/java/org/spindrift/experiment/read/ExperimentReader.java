package org.spindrift.experiment.read;

import java.util.List;
import java.util.function.Supplier;
import org.spindrift.experiment.Experiment;
import org.spindrift.experiment.Prior;
import org.spindrift.experiment.Schedule;
import org.spindrift.experiment.Series;
import org.spindrift.experiment.Timetable;
import org.spindrift.experiment.settings.Section;
import org.spindrift.io.Location;
import org.spindrift.math.Law;
import org.spindrift.math.Normal;
import org.spindrift.math.space.Geometry;
import org.spindrift.model.Transition;
import org.spindrift.sensor.Sensor;

/** Reads the problem of an experiment: its model, prior, sensors and schedule. */
final class ExperimentReader {
  private final Location file;
  private final SeriesReader series;

  /** An experiment, and where its components lie unless the file says otherwise. */
  record Read(Experiment experiment, Supplier<Geometry> geometry, List<Timetable> forcing) {}

  ExperimentReader(Location file) {
    this.file = file;
    series = new SeriesReader(file);
  }

  Read read(Section root) {
    Inputs inputs = new Inputs(series, root);
    Surroundings around = new Surroundings(root, file, inputs);
    Section prior = root.child("prior").allow(PriorReader.KEYS);
    Nature nature = ModelReader.read(root.child("model"), around);
    List<SensorReader.Entry> sensors = SensorReader.read(around, nature);
    Law written = PriorReader.read(prior, nature, around);

    Schedule schedule =
        root.has("twin")
            ? TwinReader.read(around, sensors, nature)
            : inputs.schedule(prior, sensors, nature.model());
    if (schedule instanceof Series read
        && sensors.stream().anyMatch(entry -> entry.section().has(AdvectionReader.KEY))) {
      sensors = SensorReader.read(around, nature);
      schedule = AdvectionReader.withPasts(read, SensorReader.instruments(sensors));
    }
    Sensor sensor = SensorReader.combined(sensors);
    around.check(schedule);
    SensorReader.checkCounts(sensors, schedule);
    long seed = root.anyWhole("seed");
    Transition spinUp = null;
    if (prior.atLeast("spin-up", 0) > 0) {
      if (!(written instanceof Normal)) {
        throw prior.error("spin-up", "needs a normal prior, whose mean it replaces; remove it");
      }
      double time = Steps.read(prior, "spin-up", nature.model());
      spinUp = nature.model().transition(schedule.time(0) - time, time).withoutNoise();
    }
    return new Read(
        new Experiment(
            seed,
            nature.model(),
            new Prior(written, spinUp, seed),
            sensor,
            SensorReader.instruments(sensors),
            schedule,
            inputs.accounts(),
            null),
        nature.geometry(),
        inputs.forcing());
  }
}
