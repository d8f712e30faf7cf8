package org.spindrift.experiment.data;

import java.util.List;
import java.util.stream.Stream;
import org.spindrift.experiment.grid.GridFiles;
import org.spindrift.io.files.InputFiles;
import org.spindrift.io.files.Location;
import org.spindrift.io.table.Readings;
import org.spindrift.settings.Key;
import org.spindrift.settings.Section;

/** Finds a section's files, and chooses their reader. */
public final class DataFiles {
  /** The keys of every reader. */
  static final List<Key> KEYS =
      Stream.of(TableSource.KEYS, GridFiles.SENSOR_KEYS).flatMap(List::stream).toList();

  private DataFiles() {}

  /** Needs no model, since the model's own tables may need the observations' clock. */
  static Readings read(Section root, Section sensor, Location experimentFile) {
    if (sensor.has("variable")) {
      return GridSource.read(root, sensor, experimentFile);
    }
    sensor.forbid(
        Key.names(GridFiles.SENSOR_KEYS),
        "is for NetCDF files; name the variable to read, or remove it");
    List<Location> files = InputFiles.of(experimentFile, sensor);
    if (files.get(0).name().matches("(?i).*\\.(nc[34]?|cdf)")) {
      throw sensor.error("variable", "is missing; name the variable to read from " + files.get(0));
    }
    return TableSource.read(
        sensor, files, root.has("group-by") ? root.texts("group-by") : List.of());
  }
}
