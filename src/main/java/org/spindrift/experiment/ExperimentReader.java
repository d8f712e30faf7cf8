package org.spindrift.experiment;

import java.util.List;
import java.util.function.Supplier;
import org.spindrift.experiment.data.SeriesReader;
import org.spindrift.geometry.Geometry;
import org.spindrift.io.files.Location;
import org.spindrift.math.statistics.Law;
import org.spindrift.model.ModelSetup;
import org.spindrift.model.registry.ModelTypes;
import org.spindrift.observation.ObservationModel;
import org.spindrift.observation.sensor.SensorDefinition;
import org.spindrift.settings.Section;

/** Reads the problem of an experiment: its model, prior, sensors and schedule. */
public final class ExperimentReader {
  private final Location file;
  private final SeriesReader series;

  /** An experiment, and where its components lie unless the file says otherwise. */
  public record Read(
      Experiment experiment, Supplier<Geometry> geometry, List<ForcingTable> forcing) {}

  ExperimentReader(Location file) {
    this.file = file;
    series = new SeriesReader(file);
  }

  Read read(Section root) {
    Inputs inputs = new Inputs(series, root);
    ReadingContext around = new ReadingContext(root, file, inputs);
    Section prior = root.child("prior").allow(Prior.KEYS);
    ModelSetup nature = ModelTypes.read(root.child("model"), new ModelInputs(around));
    List<SensorDefinition> sensors = SensorReader.read(around, nature);
    Law written = Prior.readLaw(prior, nature, around);

    Schedule schedule =
        root.has("twin")
            ? TwinSchedule.read(around, sensors, nature)
            : inputs.schedule(prior, sensors, nature.model());
    if (schedule instanceof ObservationSeries read
        && sensors.stream().anyMatch(each -> LaggedSensors.operator(each).isPresent())) {
      sensors = LaggedSensors.withHistories(sensors, read, inputs::noteForcing);
      schedule = LaggedSensors.predictable(read, sensors);
    }
    ObservationModel sensor = SensorDefinition.stack(sensors);
    around.check(schedule);
    SensorReader.checkCounts(sensors, schedule);
    long seed = root.anyWhole("seed");

    return new Read(
        new Experiment(
            seed,
            nature.model(),
            Prior.read(prior, written, nature.model(), schedule.time(0), seed),
            sensor,
            SensorReader.sensors(sensors),
            schedule,
            inputs.accounts(),
            null),
        nature.geometry(),
        inputs.forcing());
  }
}
