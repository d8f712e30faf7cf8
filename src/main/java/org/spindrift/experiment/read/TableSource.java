package org.spindrift.experiment.read;

import java.util.Arrays;
import java.util.List;
import org.spindrift.experiment.settings.Key;
import org.spindrift.experiment.settings.Section;
import org.spindrift.io.CsvReader;
import org.spindrift.io.Location;
import org.spindrift.io.table.Readings;

/** Reads a table as a section's keys describe it. */
final class TableSource {
  static final List<Key> KEYS = SeriesReader.KEYS;

  private TableSource() {}

  static Readings read(Section section, List<Location> files, List<String> groupBy) {
    var read =
        CsvReader.read(
            files.get(0),
            new CsvReader.Request(
                section.text("time"),
                section.has("columns") ? section.texts("columns") : List.of(),
                section.texts("missing")));
    return Readings.of(
        read.isDated(),
        read.times(),
        Arrays.stream(read.values()).flatMapToDouble(Arrays::stream).toArray(),
        new Readings.Origin(
            "text",
            section.has("columns") ? section.texts("columns") : List.of(),
            List.of(),
            0,
            row -> read.file() + ":" + read.lines()[row]));
  }
}
