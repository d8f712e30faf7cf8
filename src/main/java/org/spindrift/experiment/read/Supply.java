package org.spindrift.experiment.read;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.spindrift.experiment.settings.Section;
import org.spindrift.io.table.Readings;
import org.spindrift.io.table.Track;

/**
 * What one sensor brings to an experiment.
 *
 * @param tracks by the name of their group, which is empty without groups; none is without rows
 */
record Supply(String name, Section section, Readings readings, Map<String, Track> tracks) {
  static Supply of(Section root, String name, Section section, Readings readings) {
    List<Track> all = Track.split(readings, Period.read(section, readings.isDated())::holds);
    Withholding withholding = Withholding.read(root, name, section, readings);
    List<String> groups = readings.groups().names();
    Map<String, Track> tracks = new LinkedHashMap<>();
    for (int i = 0; i < all.size(); i++) {
      if (all.get(i).size() > 0) {
        String group = groups.isEmpty() ? "" : groups.get(i);
        withholding.apply(all.get(i), group);
        tracks.put(group, all.get(i));
      }
    }
    return new Supply(name, section, readings, tracks);
  }

  boolean isGrouped() {
    return !readings.groups().names().isEmpty();
  }
}
