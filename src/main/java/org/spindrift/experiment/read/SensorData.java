package org.spindrift.experiment.read;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.spindrift.io.table.Readings;
import org.spindrift.io.table.SortedReadings;
import org.spindrift.settings.Section;

/**
 * What one sensor brings to an experiment.
 *
 * @param tracks by the name of their group, which is empty without groups; none is without rows
 */
record SensorData(
    String name, Section section, Readings readings, Map<String, SortedReadings> tracks) {
  static SensorData of(Section root, String name, Section section, Readings readings) {
    List<SortedReadings> all =
        SortedReadings.split(readings, Period.read(section, readings.isDated())::holds);
    Withholding withholding = Withholding.read(root, name, section, readings);
    List<String> groups = readings.groups().names();
    Map<String, SortedReadings> tracks = new LinkedHashMap<>();
    for (int i = 0; i < all.size(); i++) {
      if (all.get(i).size() > 0) {
        String group = groups.isEmpty() ? "" : groups.get(i);
        withholding.apply(all.get(i), group);
        tracks.put(group, all.get(i));
      }
    }
    return new SensorData(name, section, readings, tracks);
  }

  boolean isGrouped() {
    return !readings.groups().names().isEmpty();
  }
}
