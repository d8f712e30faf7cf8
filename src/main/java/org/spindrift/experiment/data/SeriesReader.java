package org.spindrift.experiment.data;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.LongPredicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.spindrift.experiment.grid.GridFiles;
import org.spindrift.geometry.Geometry;
import org.spindrift.io.files.InputFiles;
import org.spindrift.io.files.Location;
import org.spindrift.io.table.Readings;
import org.spindrift.io.table.SortedReadings;
import org.spindrift.io.time.CfCalendar;
import org.spindrift.math.TimeTable;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.model.Model;
import org.spindrift.observation.TimeRange;
import org.spindrift.observation.Withholding;
import org.spindrift.observation.sensor.SensorDefinition;
import org.spindrift.settings.InputException;
import org.spindrift.settings.InputWarnings;
import org.spindrift.settings.Key;
import org.spindrift.settings.Section;

/**
 * Reads the sensors' files into a schedule. A sweep or an estimate reads an experiment thousands of
 * times, so each result is cached under the settings that decide it.
 */
public final class SeriesReader {
  /** The keys of a sensor that decide what is read from its files. */
  private static final List<Key> SOURCE_KEYS =
      Key.concat(TableSource.KEYS, GridFiles.SENSOR_KEYS, TableSource.SENSOR_KEYS);

  /** The keys of a sensor that say where its values are, and which of them are used. */
  public static final List<Key> KEYS =
      Key.concat(
          SOURCE_KEYS, TimeRange.KEYS, List.of(Withholding.KEY, ColumnUnits.KEY), PlacedKeys.KEYS);

  private static final int MANY_CYCLES = 50;

  private final Location experimentFile;
  private final Map<Object, Readings> sources = new HashMap<>();
  private final Map<Object, PlacedFileCheck> scans = new HashMap<>();
  private final Map<Object, SensorTimes> sensorTimes = new HashMap<>();
  private final Map<Object, Merged> merged = new HashMap<>();
  private final Map<Object, TimeTable> tables = new HashMap<>();
  private final Map<String, Set<String>> paths = new HashMap<>();

  /** A schedule, and a summary of each sensor's files. */
  public record Merged(Schedule schedule, List<SensorSummary> summaries) {}

  public SeriesReader(Location experimentFile) {
    this.experimentFile = experimentFile;
  }

  /** {@code geometry} gives the state's, for a sensor whose rows have places. */
  public Merged read(
      Section root,
      Section prior,
      List<SensorDefinition> sensors,
      Model model,
      Function<Section, Geometry> geometry) {
    List<Object> key = new ArrayList<>(List.of(prior.canonicalText("time"), model.step()));
    for (SensorDefinition entry : sensors) {
      Section sensor = entry.section();
      Readings readings = readings(root, sensor);
      if (readings.width() != entry.size()) {
        throw sensor.error(
            "columns",
            "gives %d columns of %s, but the sensor sees %d values; list a column for each, or say"
                + " which components it sees, or set group-by if each is a series of its own",
            readings.width(),
            sensor.texts("file").get(0),
            entry.size());
      }
      long seed = Withholding.isRandom(sensor) ? root.wholeLong("seed") : 0;
      key.add(
          List.of(entry.name(), periodKey(root, sensor), sensor.canonicalText("withhold"), seed));
      key.add(entry.conversions());
      if (entry.isPlaced()) {
        key.add(
            List.of(
                sensor.canonicalText("scale"),
                sensor.canonicalText("superobs"),
                root.child("model").canonicalText("geometry"),
                model.dimension()));
      }
    }
    SensorTimes times =
        times(root, sensors.stream().map(SensorDefinition::section).toList(), model);
    key.add(List.of(times.clock(), analysisKey(root)));
    return merged.computeIfAbsent(
        key, unused -> merge(root, prior, sensors, model, times, geometry));
  }

  private Merged merge(
      Section root,
      Section prior,
      List<SensorDefinition> sensors,
      Model model,
      SensorTimes times,
      Function<Section, Geometry> geometry) {
    long seed = root.wholeLong("seed");
    ModelClock clock = times.clock();
    List<SensorData> data = new ArrayList<>();
    for (int i = 0; i < sensors.size(); i++) {
      SensorDefinition sensor = sensors.get(i);
      data.add(SensorData.of(seed, sensor, times.readings().get(i)));
    }
    Schedule schedule = new SeriesMerger(data, clock, prior, model, times.analysis()).merge();
    Map<String, SensorSummary> summaries = new HashMap<>();
    Optional<SensorDefinition> placed =
        sensors.stream().filter(SensorDefinition::isPlaced).findFirst();
    if (placed.isPresent() && schedule instanceof ObservationSeries series) {
      schedule =
          withPlaced(
              root, sensors, times, series, geometry.apply(placed.get().section()), summaries);
    }
    if (AnalysisTimes.isStill(root)
        && times.analysis() == null
        && schedule.cycles() > MANY_CYCLES) {
      InputWarnings.add(
          "The rows have %,d different times, and each is an analysis of its own though the state"
              + " does not move; gather them with analysis.every, as analysis { every = 1 day }.",
          schedule.cycles());
    }
    return new Merged(
        schedule,
        data.stream()
            .map(
                sensor ->
                    summaries.computeIfAbsent(
                        sensor.name(), any -> new SensorDescription(sensor, clock).summary()))
            .toList());
  }

  /** Adds the rows that have places to the series, and their sensors' summaries to the map. */
  private ObservationSeries withPlaced(
      Section root,
      List<SensorDefinition> sensors,
      SensorTimes times,
      ObservationSeries series,
      Geometry geometry,
      Map<String, SensorSummary> summaries) {
    List<PlacedSensor> placed = new ArrayList<>();
    for (int i = 0, entry = 0; i < sensors.size(); entry += sensors.get(i++).size()) {
      if (sensors.get(i).isPlaced()) {
        PlacedFileCheck scan = scan(root, sensors.get(i).section());
        RowTimes rowTimes =
            times.analysis() != null
                ? times.analysis()
                : RowTimes.Listed.of(
                    scan.outline().times(), times.readings().get(i).times(), series);
        placed.add(
            PlacedSensor.of(
                root.wholeLong("seed"), sensors.get(i), entry, scan, rowTimes, geometry));
      }
    }
    PlacedSurvey survey = new PlacedSurvey(series, placed, geometry);
    for (SensorDefinition sensor : sensors) {
      if (sensor.isPlaced()) {
        summaries.put(
            sensor.name(), survey.add(summaries.size(), sensor, scan(root, sensor.section())));
      }
    }
    return survey.finish();
  }

  private PlacedFileCheck scan(Section root, Section sensor) {
    List<Object> key =
        List.of(
            sensor.path("file"),
            periodKey(root, sensor),
            Withholding.by(sensor),
            root.has("analysis"));
    return scans.computeIfAbsent(
        key, unused -> PlacedFileCheck.of(root, sensor, InputFiles.of(experimentFile, sensor)));
  }

  private static List<Object> analysisKey(Section root) {
    return List.of(root.canonicalText("analysis"), AnalysisTimes.isStill(root));
  }

  /** On the model's steps, or as they are written while there is no model yet. */
  public SensorTimes times(Section root, List<Section> given, @Nullable Model model) {
    List<Object> key =
        given.stream()
            .<Object>map(sensor -> List.of(periodKey(root, sensor), analysisKey(root)))
            .toList();
    // The period of rows that have places is applied to their times as they are written.
    List<Section> sensors =
        given.stream()
            .map(
                each ->
                    PlacedKeys.isPlaced(root, each, experimentFile)
                        ? each.with("from", null).with("until", null)
                        : each)
            .toList();
    SensorTimes written =
        sensorTimes.computeIfAbsent(
            key,
            unused ->
                SensorTimes.of(
                    root, sensors, given.stream().map(each -> readings(root, each)).toList()));
    return model == null
        ? written
        : sensorTimes.computeIfAbsent(
            List.of(key, model.step(), root.child("prior").canonicalText("time")),
            unused -> written.onSteps(root, sensors, model.step()));
  }

  /** For rows that have places, their {@link PlacedFileCheck#outline}. */
  public Readings readings(Section root, Section sensor) {
    sensor.require(
        sensor.has("file"),
        "file",
        "is missing; name the file of observations, or add a twin section to draw them");
    if (PlacedKeys.isPlaced(root, sensor, experimentFile)) {
      return scan(root, sensor).outline();
    }
    return sources.computeIfAbsent(
        sourceKey(root, sensor),
        unused -> NumericTimes.read(root, sensor, section -> readFiles(root, section)));
  }

  /** Needs no model, since the model's own tables may need the observations' clock. */
  private Readings readFiles(Section root, Section sensor) {
    if (sensor.has("variable") && NetcdfSource.readsGrid(root, sensor, experimentFile)) {
      return GridSource.read(root, sensor, experimentFile);
    }
    List<Location> files = InputFiles.of(experimentFile, sensor);
    return NetcdfSource.readTable(
        sensor, files, root.has("group-by") ? root.texts("group-by") : List.of());
  }

  private static List<Object> periodKey(Section root, Section sensor) {
    return List.of(
        sourceKey(root, sensor), sensor.canonicalText("from"), sensor.canonicalText("until"));
  }

  /** What is read of a grid also depends on the state's grid, which may be another sensor's. */
  private static List<Object> sourceKey(Section root, Section sensor) {
    List<Object> key =
        new ArrayList<>(
            List.of(
                sourceSettings(sensor),
                root.canonicalText("group-by"),
                root.canonicalText("time-unit")));
    if (sensor.has("variable")) {
      key.add(root.child("model").canonicalText("geometry"));
      key.add(sensor.has("withhold-patches") ? root.canonicalText("seed") : "");
      Section all = root.child("sensors");
      all.names().forEach(name -> key.add(sourceSettings(all.child(name))));
    }
    return key;
  }

  static List<String> sourceSettings(Section section) {
    return Stream.concat(SOURCE_KEYS.stream().map(Key::name), Stream.of("level", "field", "x", "y"))
        .map(section::canonicalText)
        .toList();
  }

  /** Whether two sections name any file in common. */
  public boolean shareFile(Section one, Section other) {
    return one.has("file") && other.has("file") && !Collections.disjoint(paths(one), paths(other));
  }

  private Set<String> paths(Section section) {
    return paths.computeIfAbsent(
        section.canonicalText("file"),
        unused ->
            InputFiles.of(experimentFile, section).stream()
                .map(
                    file ->
                        file.localFile()
                            .map(local -> local.toPath().toAbsolutePath().normalize().toString())
                            .orElse(file.toString()))
                .collect(Collectors.toSet()));
  }

  /** The rows of a model's table. */
  public Readings tableRows(Section root, Section section) {
    Function<Section, Readings> reader =
        own -> NetcdfSource.readTable(own, InputFiles.of(experimentFile, own), List.of());
    return sources.computeIfAbsent(
        List.of(sourceSettings(section), root.canonicalText("time-unit")),
        unused -> NumericTimes.read(root, section, reader));
  }

  /** The same on a clock, as they are written. */
  public TimeTable table(Section section, Readings rows, ModelClock clock) {
    return tables.computeIfAbsent(List.of(rows, clock), unused -> onClock(section, rows, clock));
  }

  /**
   * With the times that are near a step moved onto it. Unless that is asked for, they must all be
   * near one, and no two near the same.
   */
  public TimeTable table(
      Section section, Readings rows, TimeTolerance tolerance, long phase, boolean isAsked) {
    return tables.computeIfAbsent(
        List.of(rows, tolerance, phase, isAsked),
        unused -> {
          long[] times =
              isAsked || tolerance.suits(rows.times(), phase)
                  ? Arrays.stream(rows.times()).map(time -> tolerance.move(time, phase)).toArray()
                  : rows.times();
          return onClock(section, rows.withTimes(rows.base(), times), tolerance.clock());
        });
  }

  private static TimeTable onClock(Section section, Readings readings, ModelClock clock) {
    // A table may have days that the sensors' calendar lacks.
    CfCalendar calendar = clock.calendar();
    LongPredicate exists = time -> Math.abs(calendar.date(calendar.count(time)) - time) < 10_000;
    SortedReadings sorted =
        SortedReadings.byGroup(readings, exists, SortedReadings.Duplicates.DROP).get(0);
    section.require(
        sorted.size() > 0,
        "file",
        "has only days that the calendar %s lacks; add others",
        calendar);
    OutlierWarnings.addOfTable(section, readings, sorted, clock);
    IntFunction<String> place = row -> readings.origin().place().apply(sorted.rows()[row]);
    double[][] rows = new double[sorted.size()][];
    for (int row = 0; row < rows.length; row++) {
      if (row > 0 && sorted.times()[row] == sorted.times()[row - 1]) {
        throw new InputException(
            "%s: the time repeats that of %s with other values; keep one row"
                .formatted(place.apply(row), place.apply(row - 1)));
      }
      rows[row] = Vectors.filled(readings.width(), Double.NaN);
      for (int i = sorted.offsets()[row]; i < sorted.offsets()[row + 1]; i++) {
        int cell = sorted.cells()[i];
        rows[row][readings.column(cell)] = readings.values()[cell];
      }
    }
    return new TimeTable(
        Arrays.stream(sorted.times()).mapToDouble(clock::time).toArray(), rows, place);
  }
}
