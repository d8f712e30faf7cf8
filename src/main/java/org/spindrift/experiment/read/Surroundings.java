package org.spindrift.experiment.read;

import org.spindrift.experiment.settings.Section;
import org.spindrift.io.Location;

/**
 * What the reader of a model or a sensor may consult besides its own section.
 *
 * @param root the whole experiment
 * @param file the experiment file, from which paths are resolved
 */
record Surroundings(Section root, Location file) {
  Section prior() {
    return root.child("prior");
  }
}
