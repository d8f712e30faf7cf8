package org.spindrift.experiment.data;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.function.IntFunction;
import java.util.function.LongFunction;
import java.util.stream.Stream;
import org.spindrift.experiment.grid.GridFiles;
import org.spindrift.io.files.InputFiles;
import org.spindrift.io.files.Location;
import org.spindrift.io.table.Readings;
import org.spindrift.io.table.SortedReadings;
import org.spindrift.math.TimeTable;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.model.Model;
import org.spindrift.observation.TimeRange;
import org.spindrift.observation.Withholding;
import org.spindrift.observation.sensor.SensorDefinition;
import org.spindrift.settings.InputException;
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
      Key.concat(SOURCE_KEYS, TimeRange.KEYS, List.of(Withholding.KEY, ColumnUnits.KEY));

  private final Location experimentFile;
  private final Map<Object, Readings> sources = new HashMap<>();
  private final Map<Object, Long> firstTimes = new HashMap<>();
  private final Map<Object, Merged> merged = new HashMap<>();
  private final Map<Object, TimeTable> tables = new HashMap<>();

  /** A schedule, and a summary of each sensor's files. */
  public record Merged(Schedule schedule, List<SensorSummary> summaries) {}

  public SeriesReader(Location experimentFile) {
    this.experimentFile = experimentFile;
  }

  public Merged read(Section root, Section prior, List<SensorDefinition> sensors, Model model) {
    List<Object> key = new ArrayList<>(List.of(prior.canonicalText("time"), model.step()));
    for (SensorDefinition entry : sensors) {
      Section sensor = entry.section();
      Readings readings = readings(root, sensor);
      if (readings.width() != entry.size()) {
        throw sensor.error(
            "columns",
            "gives %d columns of %s, but the sensor sees %d values; list a column for each, or say"
                + " which components it sees",
            readings.width(),
            sensor.texts("file").get(0),
            entry.size());
      }
      long seed = Withholding.isRandom(sensor) ? root.wholeLong("seed") : 0;
      key.add(
          List.of(entry.name(), periodKey(root, sensor), sensor.canonicalText("withhold"), seed));
      key.add(entry.conversions());
    }
    ModelClock clock = clock(root, sensors.stream().map(SensorDefinition::section).toList());
    key.add(clock);
    return merged.computeIfAbsent(key, unused -> merge(root, prior, sensors, model, clock));
  }

  private Merged merge(
      Section root, Section prior, List<SensorDefinition> sensors, Model model, ModelClock clock) {
    long seed = root.wholeLong("seed");
    List<SensorData> data = new ArrayList<>();
    for (SensorDefinition sensor : sensors) {
      data.add(SensorData.of(seed, sensor, readings(root, sensor.section())));
    }
    return new Merged(
        new SeriesMerger(data, clock, prior, model).merge(),
        data.stream().map(sensor -> new SensorDescription(sensor, clock).summary()).toList());
  }

  /** The clock that begins with these sensors' first observation. */
  public ModelClock clock(Section root, List<Section> sensors) {
    boolean isDated = readings(root, sensors.get(0)).isDated();
    long origin = Long.MAX_VALUE;
    for (Section sensor : sensors) {
      Readings readings = readings(root, sensor);
      if (readings.isDated() != isDated) {
        throw sensor.error(
            "file",
            "and %s mix dates with numbers as times; write both alike, or set time-format",
            sensors.get(0).texts("file").get(0));
      }
      origin = Math.min(origin, firstTime(periodKey(root, sensor), sensor, readings));
    }
    return ModelClock.of(root, isDated, origin);
  }

  private long firstTime(Object key, Section sensor, Readings readings) {
    if (!firstTimes.containsKey(key)) {
      TimeRange period = TimeRange.read(sensor, readings.isDated());
      OptionalLong first = Arrays.stream(readings.times()).filter(period::contains).min();
      String limit = sensor.has("from") ? "from" : "until";
      sensor.require(
          first.isPresent(), limit, "leaves none of the sensor's rows; widen the period");
      firstTimes.put(key, first.getAsLong());
    }
    return firstTimes.get(key);
  }

  public Readings readings(Section root, Section sensor) {
    sensor.require(
        sensor.has("file"),
        "file",
        "is missing; name the file of observations, or add a twin section to draw them");
    return sources.computeIfAbsent(sourceKey(root, sensor), unused -> readFiles(root, sensor));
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
        new ArrayList<>(List.of(sourceSettings(sensor), root.canonicalText("group-by")));
    if (sensor.has("variable")) {
      key.add(root.child("model").canonicalText("geometry"));
      key.add(sensor.has("withhold-patches") ? root.canonicalText("seed") : "");
      Section all = root.child("sensors");
      all.names().forEach(name -> key.add(sourceSettings(all.child(name))));
    }
    return key;
  }

  private static List<String> sourceSettings(Section section) {
    return Stream.concat(SOURCE_KEYS.stream().map(Key::name), Stream.of("level", "field"))
        .map(section::canonicalText)
        .toList();
  }

  /** A model's table, on the clock that is made from its first date. */
  public TimeTable table(Section section, LongFunction<ModelClock> dated) {
    List<String> key = sourceSettings(section);
    Readings readings =
        sources.computeIfAbsent(
            key,
            unused ->
                NetcdfSource.readTable(section, InputFiles.of(experimentFile, section), List.of()));
    ModelClock clock =
        readings.isDated()
            ? dated.apply(firstTime(key, section, readings))
            : new ModelClock(false, 0, 1);
    return tables.computeIfAbsent(List.of(key, clock), unused -> onClock(section, readings, clock));
  }

  private static TimeTable onClock(Section section, Readings readings, ModelClock clock) {
    SortedReadings sorted =
        SortedReadings.byGroup(readings, time -> true, SortedReadings.Duplicates.DROP).get(0);
    FarValueWarnings.addOfTable(section, readings, sorted, clock);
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
