package org.spindrift.experiment.data;

import com.typesafe.config.Config;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.spindrift.io.files.Location;
import org.spindrift.io.files.SoftCache;
import org.spindrift.io.table.ObservationTableReader;
import org.spindrift.io.table.PlacedReadings;
import org.spindrift.io.table.Readings;
import org.spindrift.io.table.TableRequest;
import org.spindrift.observation.sensor.SensorTypes;
import org.spindrift.settings.InputException;
import org.spindrift.settings.Section;

/**
 * Reads one file at a time of a sensor whose rows have places, on the driver or in a task.
 *
 * @param settings the sensor's section, seed and time-unit
 * @param peers see {@link ObservationTableReader#representatives}
 */
record PlacedReader(Config settings, String name, List<Location> peers) implements Serializable {
  /** By sensor, path and digest, so that a changed file is never taken for its old self. */
  private static final SoftCache<List<Object>, PlacedReadings> PARSED = new SoftCache<>();

  /** A file, with the digest that its rows had when the experiment was read. */
  record CheckedFile(Location location, long digest) implements Serializable {}

  static PlacedReader of(Section root, Section sensor, List<Location> files) {
    Section all = root.child("sensors");
    String name =
        all.names().stream()
            .filter(each -> all.child(each).path("file").equals(sensor.path("file")))
            .findFirst()
            .orElseThrow();
    Config settings =
        all.value(name).atKey(name).atKey("sensors").withValue("seed", root.value("seed"));
    if (root.has("time-unit")) {
      settings = settings.withValue("time-unit", root.value("time-unit"));
    }
    return new PlacedReader(settings, name, ObservationTableReader.representatives(files));
  }

  /** Empty if the file has no rows. */
  Optional<PlacedReadings> parse(Location file) {
    Section root = Section.root(settings);
    Section given = root.child("sensors").child(name);
    Section sensor =
        given.allow(Stream.concat(SeriesReader.KEYS.stream(), SensorTypes.KEYS.stream()).toList());
    Optional<PlacedReadings> rows = parse(root, sensor, file);
    return rows.map(
        first -> {
          Readings timed =
              NumericTimes.read(
                  root,
                  sensor,
                  section ->
                      (section
                                  .canonicalText("time-format")
                                  .equals(sensor.canonicalText("time-format"))
                              ? first
                              : parse(root, section, file).orElseThrow())
                          .readings());
          sensor.require(
              timed.width() == 1,
              "columns",
              "gives %d columns of %s, and a row with a place has one value; name one, and give"
                  + " each of the others a sensor of its own",
              timed.width(),
              file);
          sensor.require(
              Double.isNaN(PlacedKeys.fixedDepth(sensor))
                  || Arrays.stream(first.coordinates()[2]).distinct().limit(2).count() < 2,
              "depth",
              "is one number, and the variable in %s has several levels; remove it",
              file);
          return new PlacedReadings(timed, first.coordinates(), first.labels(), first.depthUnit());
        });
  }

  private Optional<PlacedReadings> parse(Section root, Section sensor, Location file) {
    boolean isVariable = sensor.has("variable");
    Optional<PlacedReadings> grid =
        isVariable ? PlacedVariables.readGrid(root, sensor, file) : Optional.empty();
    if (grid.isPresent()) {
      return grid;
    }
    sensor.forbid(
        NetcdfSource.FOR_GRIDS,
        "is for grids, and %s has rows with places; remove it".formatted(file));
    Section table =
        isVariable ? PlacedVariables.asTable(sensor, file) : NetcdfSource.withQualityColumn(sensor);
    TableRequest request = TableSource.request(table, List.of()).with(PlacedKeys.columns(table));
    return ObservationTableReader.readPlaced(file, peers, request);
  }

  /** Keeps the rows for {@link #rows}, while there is memory for them. */
  CheckedFile keep(Location location, PlacedReadings rows) {
    CheckedFile file = new CheckedFile(location, rows.digest());
    PARSED.put(key(file), rows);
    return file;
  }

  PlacedReadings rows(CheckedFile file) {
    return PARSED.get(
        key(file),
        () ->
            parse(file.location)
                .filter(rows -> rows.digest() == file.digest)
                .orElseThrow(
                    () ->
                        new InputException(
                            file.location
                                + " has changed since the run began; start it again with"
                                + " --resume")));
  }

  private List<Object> key(CheckedFile file) {
    return List.of(name, file.location.toString(), file.digest);
  }
}
