package org.spindrift.experiment.read;

import java.util.List;
import java.util.stream.Stream;
import org.spindrift.experiment.settings.Key;
import org.spindrift.experiment.settings.Section;
import org.spindrift.io.Location;
import org.spindrift.io.table.Readings;

/** Chooses the reader of a sensor's files. */
final class Sources {
  /** The keys of every reader. */
  static final List<Key> KEYS =
      Stream.of(TableSource.KEYS, GridKeys.SOURCE).flatMap(List::stream).toList();

  private Sources() {}

  /** Needs no model, since the model's own tables may need the observations' clock. */
  static Readings read(
      Section root, Section sensor, List<Location> files, Location experimentFile) {
    if (sensor.has("variable")) {
      return GridSource.read(root, sensor, experimentFile);
    }
    sensor.forbid(
        Key.names(GridKeys.SOURCE), "is for NetCDF files; name the variable to read, or remove it");
    if (files.get(0).name().matches("(?i).*\\.(nc[34]?|cdf)")) {
      throw sensor.error("variable", "is missing; name the variable to read from " + files.get(0));
    }
    return TableSource.read(
        sensor, files, root.has("group-by") ? root.texts("group-by") : List.of());
  }
}
