package org.spindrift.experiment;

import java.util.List;
import java.util.function.Supplier;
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
public final class ExperimentReader {
  private final Location file;
  private final SeriesReader seriesReader;

  /** An experiment, and where its components lie unless the file says otherwise. */
  public record Read(
      Experiment experiment, Supplier<Geometry> geometry, List<ForcingTable> forcing) {}

  ExperimentReader(Location file) {
    this.file = file;
    seriesReader = new SeriesReader(file);
  }

  Read read(Section root) {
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
    long seed = root.anyWhole("seed");
    return new Read(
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
