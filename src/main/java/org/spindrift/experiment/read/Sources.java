package org.spindrift.experiment.read;

import java.util.List;
import org.spindrift.experiment.settings.Key;
import org.spindrift.experiment.settings.Section;
import org.spindrift.io.Location;
import org.spindrift.io.table.Readings;

/** Chooses the reader of a sensor's files. */
final class Sources {
  /** The keys of every reader. */
  static final List<Key> KEYS = TableSource.KEYS;

  private Sources() {}

  /** Needs no model, since the model's own tables may need the observations' clock. */
  static Readings read(Section root, Section sensor, List<Location> files) {
    return TableSource.read(
        sensor, files, root.has("group-by") ? root.texts("group-by") : List.of());
  }
}
