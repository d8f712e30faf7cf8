package org.spindrift.experiment;

import java.util.List;
import java.util.function.Supplier;
import org.spindrift.experiment.data.ObservationSeries;
import org.spindrift.experiment.data.Schedule;
import org.spindrift.experiment.data.SeriesReader;
import org.spindrift.geometry.Geometry;
import org.spindrift.io.files.Location;
import org.spindrift.math.statistics.Law;
import org.spindrift.model.ModelSetup;
import org.spindrift.model.registry.ModelTypes;
import org.spindrift.observation.Sensor;
import org.spindrift.observation.sensor.SensorDefinition;
import org.spindrift.settings.Section;

/** Assembles an experiment from its sections: model, prior, sensors, and twin or data. */
final class ExperimentReader {
  private final Location file;
  private final SeriesReader seriesReader;

  /**
   * An experiment, with what only the driver needs of it.
   *
   * @param geometry the default of model.geometry
   * @param forcing the tables that its model and sensors read
   */
  record Result(Experiment experiment, Supplier<Geometry> geometry, List<ForcingTable> forcing) {}

  ExperimentReader(Location file) {
    this.file = file;
    seriesReader = new SeriesReader(file);
  }

  Result read(Section root) {
    TimeTableReader tables = new TimeTableReader(seriesReader, root);
    ReadingContext context = new ReadingContext(root, file, tables);
    Section prior = root.child("prior").allow(Prior.KEYS);
    ModelSetup setup = ModelTypes.read(root.child("model"), context);
    List<SensorDefinition> sensors = SensorReader.read(context, setup);
    Law priorLaw = Prior.readLaw(prior, setup, context);
    SeriesReader.Merged observations =
        root.has("twin")
            ? new SeriesReader.Merged(TwinSchedule.read(context, sensors, setup), List.of())
            : seriesReader.read(root, prior, sensors, setup.model());
    Schedule schedule = observations.schedule();
    if (schedule instanceof ObservationSeries series
        && sensors.stream().anyMatch(each -> LaggedSensors.operator(each).isPresent())) {
      sensors = LaggedSensors.withHistories(sensors, series, tables::addToFingerprint);
      schedule = LaggedSensors.predictable(series, sensors);
    }
    tables.checkCoverage(schedule);
    List<Sensor> placed = SensorReader.place(sensors, schedule);
    long seed = root.wholeLong("seed");
    return new Result(
        new Experiment(
            seed,
            setup.model(),
            Prior.read(prior, priorLaw, setup.model(), schedule.time(0), seed),
            SensorDefinition.stack(sensors),
            placed,
            schedule,
            observations.summaries(),
            null),
        setup.geometry(),
        tables.fingerprint());
  }
}
