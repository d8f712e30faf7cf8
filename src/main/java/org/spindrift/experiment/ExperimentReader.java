package org.spindrift.experiment;

import com.typesafe.config.Config;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.spindrift.experiment.data.ModelClock;
import org.spindrift.experiment.data.ModelTimes;
import org.spindrift.experiment.data.ObservationSeries;
import org.spindrift.experiment.data.Schedule;
import org.spindrift.experiment.data.SeriesReader;
import org.spindrift.experiment.grid.GridFiles;
import org.spindrift.experiment.grid.Grids;
import org.spindrift.experiment.grid.InputRestartFiles;
import org.spindrift.geometry.Geometry;
import org.spindrift.geometry.GridLayout;
import org.spindrift.geometry.Mesh;
import org.spindrift.io.files.Location;
import org.spindrift.io.files.ReadCache;
import org.spindrift.io.grid.GridVariable;
import org.spindrift.math.DivergenceException;
import org.spindrift.math.TimeTable;
import org.spindrift.math.formula.Forcing;
import org.spindrift.math.statistics.Law;
import org.spindrift.model.Model;
import org.spindrift.model.ModelContext;
import org.spindrift.model.ModelSetup;
import org.spindrift.model.RestartFiles;
import org.spindrift.model.registry.ModelTypes;
import org.spindrift.observation.ObservationModel;
import org.spindrift.observation.Sensor;
import org.spindrift.observation.sensor.SensorDefinition;
import org.spindrift.settings.Section;

/**
 * Assembles one experiment from its sections, and gives their readers what they need from the other
 * sections and from files.
 *
 * @param file the experiment file, from which relative paths are resolved
 */
record ExperimentReader(Section root, Location file, TimeTableReader tables)
    implements ModelContext {
  /**
   * An experiment, with what only the driver needs of it.
   *
   * @param geometry the default of model.geometry
   * @param forcing the tables that its model and sensors read
   */
  record Result(Experiment experiment, Supplier<Geometry> geometry, List<ForcingTable> forcing) {}

  static Result read(Config config, Location file, SeriesReader files) {
    Section root = Section.root(ModelTimes.asNumbers(config)).allow(Study.KEYS);
    try {
      return new ExperimentReader(root, file, new TimeTableReader(files, root)).assemble(files);
    } catch (DivergenceException e) {
      throw root.error(
          "model",
          "grows beyond all numbers between two observations; check its drift and the unit of"
              + " time");
    }
  }

  private Result assemble(SeriesReader files) {
    Section priorKeys = prior().allow(Prior.KEYS);
    ModelSetup setup = tables.readModel(() -> ModelTypes.read(root.child("model"), this));
    Model model = setup.model();
    SensorReader sensorReader = new SensorReader(setup, this);
    List<SensorDefinition> sensors = sensorReader.read();
    root.require(
        !root.has("twin") || !root.has("analysis"),
        "analysis",
        "gathers the rows of files, and a twin has none; remove it, and set twin.interval");
    Law priorLaw = Prior.readLaw(priorKeys, setup, this);
    if (!root.has("twin")) {
      SensorUnits units = new SensorUnits(new StateUnits(model, this), priorLaw);
      sensors =
          sensors.stream()
              .map(each -> units.convert(each, files.readings(root, each.section())))
              .toList();
    }
    SeriesReader.Merged observed =
        root.has("twin")
            ? new SeriesReader.Merged(TwinSchedule.read(this, sensors, setup), List.of())
            : files.read(root, priorKeys, sensors, model, sensorReader::geometry);
    Schedule schedule = observed.schedule();
    if (schedule instanceof ObservationSeries series) {
      sensors = new ArrayList<>(sensors);
      schedule = LaggedSensors.giveHistories(sensors, series, this);
    }
    tables.checkCoverage(schedule);
    List<Sensor> placed = SensorReader.place(sensors, schedule);
    long seed = root.wholeLong("seed");
    Prior prior = Prior.read(priorKeys, priorLaw, model, schedule.time(0), seed);
    ObservationModel stacked = SensorDefinition.stack(sensors);
    Experiment experiment =
        new Experiment(seed, model, prior, stacked, placed, schedule, observed.summaries(), null);
    // Building the problems finds a transition that overflows.
    experiment.problem();
    experiment.trueProblem();
    return new Result(experiment, setup.geometry(), tables.fingerprint());
  }

  @Override
  public String experimentFile() {
    return file.toString();
  }

  @Override
  public double timeUnitSeconds() {
    return ModelClock.unit(root).micros() / 1e6;
  }

  @Override
  public Optional<GridLayout> grid(Section model) {
    return Grids.layout(model, file);
  }

  @Override
  public RestartFiles restartFiles(Section model) {
    return InputRestartFiles.of(model, prior(), file);
  }

  @Override
  public Mesh sensorMesh(Section sensor) {
    return GridFiles.of(sensor, file).field("variable").mesh();
  }

  @Override
  public TimeTable table(Section parent, String key) {
    return tables.table(parent.child(key), TimeTableReader.Use.HELD);
  }

  @Override
  public Forcing forcing(Section section) {
    return tables.forcing(section);
  }

  @Override
  public List<TimeTable> gridVariables(
      Section model, String key, String companionKey, int[] cells) {
    Section geometry = model.child("geometry");
    GridFiles files = GridFiles.of(geometry, file);
    GridVariable main = files.field(model, key, model.text(key));
    GridVariable companion = files.companion(model, companionKey, main);
    model.require(main.times().error().isEmpty(), key, "cannot be read: %s", main.times().error());
    model.require(
        main.mesh().matches(grid(model).orElseThrow().mesh())
            && companion.frames() == main.frames(),
        key,
        "must have the state's grid and the times of %s; name other variables",
        companionKey);
    double[] times = tables.times(geometry, main.times());
    return Stream.of(main, companion)
        .map(variable -> TimeTable.sorted(times, TimeTable.split(variable.at(cells), cells.length)))
        .toList();
  }

  @Override
  public void addToFingerprint(double[] times, double[][] rows) {
    tables.fingerprint().add(new ForcingTable(times, rows));
  }

  @Override
  public <T> T cached(Class<T> type, Object key, Supplier<T> value) {
    return ReadCache.once(file, type, key, value);
  }
}
