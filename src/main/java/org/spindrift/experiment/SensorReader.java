package org.spindrift.experiment;

import static org.spindrift.settings.CanonicalText.plain;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import org.spindrift.experiment.data.ObservationSeries;
import org.spindrift.experiment.data.PlacedKeys;
import org.spindrift.experiment.data.Schedule;
import org.spindrift.experiment.data.SeriesReader;
import org.spindrift.experiment.grid.Grids;
import org.spindrift.geometry.Geometry;
import org.spindrift.geometry.GridGeometry;
import org.spindrift.math.TimeTable;
import org.spindrift.math.formula.Formula;
import org.spindrift.math.formula.FormulaInputs;
import org.spindrift.math.formula.Vocabulary;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.linalg.LinearMap;
import org.spindrift.model.ModelSetup;
import org.spindrift.model.velocity.AdvectedSensor;
import org.spindrift.observation.BaselineForecasts;
import org.spindrift.observation.LaggedOperator;
import org.spindrift.observation.ObservationModel;
import org.spindrift.observation.ObservedValues;
import org.spindrift.observation.Sensor;
import org.spindrift.observation.SensorContext;
import org.spindrift.observation.sensor.GridFieldSensor;
import org.spindrift.observation.sensor.SensorDefinition;
import org.spindrift.observation.sensor.SensorType;
import org.spindrift.observation.sensor.SensorTypes;
import org.spindrift.settings.Key;
import org.spindrift.settings.Section;

/** Reads the sensors section for one model, and gives {@link SensorTypes} what it needs of both. */
record SensorReader(ModelSetup setup, ExperimentReader context) implements SensorContext {
  static final List<Key> KEYS =
      Key.concat(SensorTypes.KEYS, AdvectedSensor.KEYS, SeriesReader.KEYS);

  List<SensorDefinition> read() {
    Section root = context.root();
    Section sensors = root.child("sensors");
    List<String> names = sensors.names();
    root.require(
        !names.isEmpty(), "sensors", "is missing; add one, as sensors.all { variance = 1 }");
    List<SensorType> applicationTypes = List.of(AdvectedSensor.type(context));
    return names.stream()
        .map(
            name -> SensorTypes.read(name, sensors.child(name).allow(KEYS), this, applicationTypes))
        .toList();
  }

  /** Gives each sensor its place among a cycle's values, and checks those that must be counts. */
  static List<Sensor> place(List<SensorDefinition> definitions, Schedule schedule) {
    List<Sensor> sensors = new ArrayList<>();
    int first = 0;
    for (SensorDefinition each : definitions) {
      BaselineForecasts baselines =
          LaggedSensors.operator(each).map(LaggedOperator::baselines).orElse(null);
      Sensor sensor =
          new Sensor(
              each.name(),
              first,
              each.size(),
              each.bias(),
              each.gate(),
              baselines,
              each.isPlaced(),
              each.halfWidth(),
              each.positions());
      if (each.isCount()) {
        schedule.series().forEach(series -> checkCounts(sensor, each.section(), series));
      }
      sensors.add(sensor);
      first = sensor.end();
    }
    return sensors;
  }

  private static void checkCounts(Sensor sensor, Section section, ObservationSeries series) {
    for (int cycle = 1; cycle <= series.cycles(); cycle++) {
      ObservedValues batch = series.observed(cycle);
      for (int i = 0; i < batch.values().length; i++) {
        double value = batch.values()[i];
        if (sensor.has(batch.entries()[i]) && (value < 0 || value > Math.floor(value))) {
          throw section.error(
              "distribution",
              "is poisson, and the value %s at time %s is no count; mend it, or list it in missing",
              plain(value),
              plain(series.time(cycle)));
        }
      }
    }
  }

  @Override
  public int dimension() {
    return setup.model().dimension();
  }

  @Override
  public int observables() {
    return setup.sensor().size();
  }

  @Override
  public ObservationModel observe(LinearMap matrix, Covariance noise) {
    return setup.sensor().law().apply(matrix, noise);
  }

  @Override
  public OptionalDouble defaultVariance() {
    return setup.sensor().variance();
  }

  @Override
  public boolean isGridded() {
    return Grids.isGridded(model());
  }

  @Override
  public LinearMap gridCells(Section sensor) {
    int[] cells = Grids.observedCells(context.root(), sensor, context.file()).components();
    return LinearMap.picking(cells, context.grid(model()).orElseThrow().size());
  }

  @Override
  public boolean isPlaced(Section sensor) {
    return PlacedKeys.isPlaced(context.root(), sensor, context.file());
  }

  @Override
  public int placedComponent(Section sensor) {
    PlacedKeys.requireFit(context.root(), sensor, geometry(sensor));
    int component = 0;
    if (geometry(sensor) instanceof GridGeometry grid) {
      int field = GridFieldSensor.field(grid.layout(), sensor);
      while (component + 1 < grid.size() && grid.layout().field(component) != field) {
        component++;
      }
    }
    return component;
  }

  /** The state's geometry, for a sensor whose rows have places. */
  Geometry geometry(Section sensor) {
    if (model().has("geometry")) {
      return Grids.geometry(model(), dimension(), context.file());
    }
    Geometry usual = setup.geometry().get();
    model()
        .require(
            !usual.equals(Geometry.line(dimension())),
            "geometry",
            "is missing, and the rows of %s have places; say where the components lie, as geometry"
                + " { type = grid, file = state.nc }",
            sensor.path("file"));
    return usual;
  }

  @Override
  public TimeTable table(Section sensor, String key) {
    return context.tables().table(sensor.child(key), TimeTableReader.Use.OBSERVED);
  }

  @Override
  public Formula parseFormula(Section sensor, String label, String text) {
    Section geometry = model().child("geometry");
    boolean isRing =
        geometry.has("type")
            ? geometry.text("type").equals("ring")
            : model().text("type").equals("lorenz96");
    return setup
        .vocabulary()
        .orElseGet(() -> setup.model().labels().vocabulary(isRing, sensor))
        .withWholeState(dimension())
        .parse(sensor, "formula", label, scope -> scope.parse(text));
  }

  @Override
  public FormulaInputs formulaInputs() {
    return setup.vocabulary().map(Vocabulary::inputs).orElse(FormulaInputs.NONE);
  }

  private Section model() {
    return context.root().child("model");
  }
}
