package org.spindrift.experiment.data;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.spindrift.io.table.Readings;
import org.spindrift.io.table.SortedReadings;
import org.spindrift.io.table.SortedReadings.Duplicates;
import org.spindrift.observation.TimeRange;
import org.spindrift.observation.Withholding;
import org.spindrift.observation.sensor.SensorDefinition;
import org.spindrift.settings.Key;
import org.spindrift.settings.Section;

/**
 * The rows of one sensor within its period, sorted for merging.
 *
 * @param readings in the state's units
 * @param written the same, as the files have them
 * @param groups those that have rows, by name; without groups, the one name is empty
 */
record SensorData(
    String name,
    Section section,
    Readings readings,
    Readings written,
    Map<String, SortedReadings> groups,
    Withholding withholding) {
  static final Key DUPLICATES =
      Key.optional(
          "duplicates",
          "keep in a file that has differing rows at one time, else drop",
          "keep or drop: whether rows that are equal in time and value each count, or count once");

  /** The {@link PlacedFileCheck#outline} of rows that have places gives cycles, and no values. */
  static SensorData of(long seed, SensorDefinition sensor, Readings given) {
    String name = sensor.name();
    Section section = sensor.section();
    Readings readings = sensor.isPlaced() ? given.withoutValues() : given;
    TimeRange period =
        sensor.isPlaced() ? TimeRange.ALL : TimeRange.read(section, readings.isDated());
    List<SortedReadings> sorted =
        SortedReadings.byGroup(readings, period::contains, duplicates(section));
    List<String> names = readings.groups().names();
    Map<String, SortedReadings> groups = new LinkedHashMap<>();
    for (int i = 0; i < sorted.size(); i++) {
      if (sorted.get(i).size() > 0) {
        groups.put(names.isEmpty() ? "" : names.get(i), sorted.get(i));
      }
    }
    Withholding withholding =
        Withholding.read(
            seed, name, section, readings.origin().columns(), readings.width(), readings.isDated());
    Readings converted =
        sensor.conversions().isEmpty() ? readings : readings.converted(sensor.conversions());
    return new SensorData(name, section, converted, readings, groups, withholding);
  }

  static Duplicates duplicates(Section section) {
    if (!section.has("duplicates")) {
      return Duplicates.BY_FILE;
    }
    boolean keeps = section.oneOf("duplicates", List.of("keep", "drop")).equals("keep");
    return keeps ? Duplicates.KEEP : Duplicates.DROP;
  }

  boolean isGrouped() {
    return !readings.groups().names().isEmpty();
  }

  /** Whether the source, or the choice for the value's group, withholds the value at this index. */
  boolean isWithheld(int cell, Withholding inGroup) {
    return readings.withheld().get(cell)
        || (inGroup.share() > 0
            && inGroup.withholds(
                readings.times()[cell / readings.rowSize()], readings.column(cell)));
  }

  SortedReadings group(String name) {
    return groups.getOrDefault(name, SortedReadings.EMPTY);
  }
}
