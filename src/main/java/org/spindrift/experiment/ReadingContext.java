package org.spindrift.experiment;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.spindrift.io.files.Location;
import org.spindrift.settings.Section;

/**
 * What the reader of a model or a sensor may consult besides its own section.
 *
 * @param root the whole experiment
 * @param file the experiment file, from which paths are resolved
 * @param checks what cannot be checked until the times of the run are known
 */
public record ReadingContext(
    Section root, Location file, Inputs inputs, List<Consumer<Schedule>> checks) {
  ReadingContext(Section root, Location file, Inputs inputs) {
    this(root, file, inputs, new ArrayList<>());
  }

  Section prior() {
    return root.child("prior");
  }

  void check(Schedule schedule) {
    for (Schedule each : schedule instanceof SeriesGroups ? schedule.series() : List.of(schedule)) {
      checks.forEach(check -> check.accept(each));
    }
  }
}
