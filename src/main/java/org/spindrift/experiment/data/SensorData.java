package org.spindrift.experiment.data;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.spindrift.io.table.Readings;
import org.spindrift.io.table.SortedReadings;
import org.spindrift.observation.TimeRange;
import org.spindrift.observation.Withholding;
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
        SortedReadings.split(readings, TimeRange.read(section, readings.isDated())::contains);
    Withholding withholding =
        Withholding.read(
            root.anyWhole("seed"),
            name,
            section,
            readings.origin().columns(),
            readings.width(),
            readings.isDated());
    List<String> groups = readings.groups().names();
    Map<String, SortedReadings> tracks = new LinkedHashMap<>();
    for (int i = 0; i < all.size(); i++) {
      if (all.get(i).size() > 0) {
        String group = groups.isEmpty() ? "" : groups.get(i);
        SortedReadings rows = all.get(i);
        Withholding choice = withholding.inGroup(group);
        int width = readings.width();
        for (int at = 0; at < rows.values().length; at++) {
          if (!Double.isNaN(rows.values()[at])
              && choice.withholds(rows.times()[at / width], at % width)) {
            rows.withheld().set(at);
          }
        }
        tracks.put(group, all.get(i));
      }
    }
    return new SensorData(name, section, readings, tracks);
  }

  boolean isGrouped() {
    return !readings.groups().names().isEmpty();
  }
}
