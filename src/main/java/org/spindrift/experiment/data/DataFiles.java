package org.spindrift.experiment.data;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.spindrift.experiment.read.GridKeys;
import org.spindrift.io.files.FileGlob;
import org.spindrift.io.files.Location;
import org.spindrift.io.files.StorageException;
import org.spindrift.io.table.Readings;
import org.spindrift.settings.InputException;
import org.spindrift.settings.Key;
import org.spindrift.settings.Section;

/** Finds a section's files, and chooses their reader. */
public final class DataFiles {
  /** The keys of every reader. */
  static final List<Key> KEYS =
      Stream.of(TableSource.KEYS, GridKeys.SOURCE).flatMap(List::stream).toList();

  private DataFiles() {}

  /** Needs no model, since the model's own tables may need the observations' clock. */
  static Readings read(Section root, Section sensor, Location experimentFile) {
    if (sensor.has("variable")) {
      return GridSource.read(root, sensor, experimentFile);
    }
    sensor.forbid(
        Key.names(GridKeys.SOURCE), "is for NetCDF files; name the variable to read, or remove it");
    List<Location> files = files(experimentFile, sensor);
    if (files.get(0).name().matches("(?i).*\\.(nc[34]?|cdf)")) {
      throw sensor.error("variable", "is missing; name the variable to read from " + files.get(0));
    }
    return TableSource.read(
        sensor, files, root.has("group-by") ? root.texts("group-by") : List.of());
  }

  /** The files that a section's key file names: at least one, and each once. */
  public static List<Location> files(Location experimentFile, Section section) {
    Map<String, Location> all = new LinkedHashMap<>();
    for (String name : section.texts("file")) {
      try {
        List<Location> found = FileGlob.expand(name, experimentFile::sibling);
        // A path typed on the command line may also be from the working directory.
        found =
            found.isEmpty() && section.isOverridden("file")
                ? FileGlob.expand(name, Location::of)
                : found;
        if (found.isEmpty() || name.isBlank()) {
          throw new InputException(
              "there is no file %s; give its path from the experiment file"
                  .formatted(experimentFile.sibling(name)));
        }
        found.forEach(file -> all.put(file.toString(), file));
      } catch (InputException | StorageException e) {
        throw section.error("file", "cannot be read: " + e.getMessage());
      }
    }
    if (all.isEmpty()) {
      throw section.wrong("file", "at least one file");
    }
    return List.copyOf(all.values());
  }
}
