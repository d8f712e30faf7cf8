package org.spindrift.experiment.data;

import static org.spindrift.settings.TextValues.quoted;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.spindrift.io.table.Readings;
import org.spindrift.io.table.SortedReadings;
import org.spindrift.observation.TimeRange;

/** Counts what a sensor's files hold and the run does not use as it stands, and what they lack. */
record SensorWarnings(SensorData sensor, ModelClock clock) {
  private static final int MAX_LISTED = 5;

  List<String> all() {
    List<String> warnings =
        new ArrayList<>(
            new OutlierWarnings(sensor.section(), sensor.written(), clock).of(sensor.groups()));
    addEmpty(warnings);
    Readings readings = sensor.readings();
    TimeRange period = TimeRange.read(sensor.section(), readings.isDated());
    long dropped = sum(SortedReadings::duplicatesDropped);
    String equal = ", equal to another in time and value; if such rows are %s, set %s = %s";
    String key = key(SensorData.DUPLICATES.name());
    count(
        warnings,
        "keeps",
        sum(SortedReadings::duplicatesKept),
        "duplicate row",
        equal.formatted("copies", key, "drop"));
    count(warnings, "drops", dropped, "duplicate row", equal.formatted("replicates", key, "keep"));
    // To join rows is how a long table is read.
    count(
        warnings,
        "merges",
        readings.columns().length > 0 ? 0 : sum(SortedReadings::merged),
        "row",
        " with others of the same time that have values in other columns; if their times should"
            + " differ, check "
            + key("time"));
    if (sensor.section().has("from") || sensor.section().has("until")) {
      List<String> limits =
          Stream.of("from", "until").filter(sensor.section()::has).map(this::key).toList();
      count(
          warnings,
          "leaves out",
          Arrays.stream(readings.times()).filter(time -> !period.contains(time)).count(),
          "row",
          " outside the period of " + String.join(" and ", limits));
    }
    count(
        warnings,
        "drops",
        readings.origin().filtered(),
        "value",
        " that " + key("quality") + " does not keep");
    return List.copyOf(warnings);
  }

  private void addEmpty(List<String> warnings) {
    Readings readings = sensor.readings();
    List<String> columns = readings.origin().columns();
    BitSet filled = new BitSet();
    for (SortedReadings group : sensor.groups().values()) {
      int[] cells = group.cells();
      for (int i = 0; i < cells.length && filled.nextClearBit(0) < columns.size(); i++) {
        filled.set(columns.size() == 1 ? 0 : readings.column(cells[i]));
      }
    }
    List<String> empty =
        IntStream.range(0, columns.size())
            .filter(i -> !filled.get(i))
            .mapToObj(columns::get)
            .toList();
    List<String> causes =
        Stream.of(
                hasVariable() ? "variable" : "columns",
                "missing",
                "quality",
                "mask",
                "box",
                "from",
                "until")
            .filter(name -> sensor.section().has(name) || name.equals("columns"))
            .map(this::key)
            .toList();
    String advice = "; check its file and " + String.join(", ", causes);
    String rows = counted(sum(SortedReadings::size), "row");
    if (filled.isEmpty()) {
      warnings.add(
          "Sensor %s has no value at all in the %s of %s, so it corrects nothing%s."
              .formatted(sensor.name(), rows, listed(empty), advice));
      return;
    }
    count(
        warnings,
        "has no value in",
        empty.size(),
        "column",
        " (" + listed(empty) + ") of its " + rows + advice);
    // A pixel may well lie under clouds throughout.
    List<String> groups =
        sensor.groups().keySet().stream()
            .filter(name -> sensor.group(name).cells().length == 0 && !isPixel(name))
            .toList();
    count(
        warnings, "has no value in", groups.size(), "group", " (" + listed(groups) + ")" + advice);
  }

  private boolean hasVariable() {
    return sensor.section().has("variable");
  }

  private boolean isPixel(String group) {
    return hasVariable() && group.matches("r[0-9]+c[0-9]+");
  }

  private long sum(ToLongFunction<SortedReadings> count) {
    return sensor.groups().values().stream().mapToLong(count).sum();
  }

  private String key(String name) {
    return sensor.section().path(name);
  }

  private void count(List<String> warnings, String verb, long count, String noun, String rest) {
    if (count > 0) {
      warnings.add("Sensor %s %s %s%s.".formatted(sensor.name(), verb, counted(count, noun), rest));
    }
  }

  static String counted(long count, String noun) {
    return String.format(Locale.ROOT, "%,d %s%s", count, noun, count == 1 ? "" : "s");
  }

  private static String listed(List<String> names) {
    return String.join(", ", names.stream().limit(MAX_LISTED).map(name -> quoted(name)).toList())
        + (names.size() > MAX_LISTED ? ", ..." : "");
  }
}
