package org.spindrift.experiment.data;

import com.typesafe.config.Config;
import java.io.Serializable;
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
 * @param settings the sensor's section, and time-unit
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
    Config settings = all.value(name).atKey(name).atKey("sensors");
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
    Optional<PlacedReadings> rows = parse(file, sensor);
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
                              : parse(file, section).orElseThrow())
                          .readings());
          sensor.require(
              timed.width() == 1,
              "columns",
              "gives %d columns of %s, and a row with a place has one value; name one, and give"
                  + " each of the others a sensor of its own",
              timed.width(),
              file);
          return new PlacedReadings(timed, first.coordinates(), first.labels());
        });
  }

  private Optional<PlacedReadings> parse(Location file, Section sensor) {
    sensor.forbid(
        List.of("mask", "mask-values", "box", "withhold-patches"),
        "is for grids, and these rows have places; remove it");
    TableRequest request = TableSource.request(sensor, List.of()).with(PlacedKeys.columns(sensor));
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
                                + " has changed since the run began; run the same command again")));
  }

  private List<Object> key(CheckedFile file) {
    return List.of(name, file.location.toString(), file.digest);
  }
}
