package org.spindrift.experiment;

import java.time.ZoneId;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.spindrift.experiment.data.ModelClock;
import org.spindrift.experiment.data.SensorTimes;
import org.spindrift.experiment.data.SeriesReader;
import org.spindrift.experiment.data.TimeTolerance;
import org.spindrift.io.grid.FrameTimes;
import org.spindrift.io.table.Readings;
import org.spindrift.io.time.TimeBase;
import org.spindrift.math.TimeTable;
import org.spindrift.model.Model;
import org.spindrift.observation.TimeRange;
import org.spindrift.settings.Section;
import org.spindrift.settings.TimeLength;

/** Puts the tables and grids that drive a model on the clock of the observations. */
final class TableTimes {
  private static final String TOLERANCE = "time-tolerance";

  private final SeriesReader series;
  private final Section root;
  private @Nullable Model model;
  private @Nullable ModelClock twinClock;

  TableTimes(SeriesReader series, Section root) {
    this.series = series;
    this.root = root;
  }

  /** From now on, times that are near this model's steps are moved onto them. */
  void setModel(Model known) {
    model = known;
  }

  private List<Section> sensors() {
    Section all = root.child("sensors");
    return root.has("twin")
        ? List.of()
        : all.names().stream().map(name -> all.child(name).allow(SensorReader.KEYS)).toList();
  }

  TimeTable table(Section given) {
    List<Section> sensors = sensors();
    List<Section> sharing = sensors.stream().filter(each -> series.shareFile(given, each)).toList();
    Section section = withTimeKeys(given, sharing);
    Readings rows = series.tableRows(root, section);
    ModelClock clock = clock(section, rows.base(), rows.times());
    if (model == null) {
      return series.table(section, rows, clock);
    }
    long phase = clock.origin();
    boolean areSensorsMoved = false;
    if (!sensors.isEmpty()) {
      SensorTimes stepped = series.times(root, sensors, model);
      if (stepped.clock().isDated() == clock.isDated()) {
        phase = stepped.first();
        areSensorsMoved = !stepped.readings().equals(series.times(root, sensors, null).readings());
      }
    }
    if (!section.has(TOLERANCE) && !areSensorsMoved) {
      return series.table(section, rows, clock);
    }
    // A table with the sensors' faults in its times would otherwise be read a step late.
    Section owner =
        Stream.concat(Stream.of(section), sensors.stream())
            .filter(each -> each.has(TOLERANCE))
            .findFirst()
            .orElse(section);
    TimeTolerance tolerance = TimeTolerance.read(root, owner, clock, model.step().orElse(1));
    return series.table(section, rows, tolerance, phase, section.has(TOLERANCE));
  }

  /** Takes what the table does not say of its times from the sensors that read the same file. */
  private static Section withTimeKeys(Section table, List<Section> sensors) {
    Section filled = table;
    if (sensors.stream().map(each -> each.canonicalText("time")).distinct().count() == 1) {
      filled = withKey(filled, "time", sensors);
    }
    String columns = filled.canonicalText("time");
    List<Section> alike =
        sensors.stream()
            .filter(each -> !each.has("time") || each.canonicalText("time").equals(columns))
            .toList();
    filled = withKey(withKey(filled, "time-format", alike), TOLERANCE, alike);
    return withKey(filled, "time-zone", sensors);
  }

  private static Section withKey(Section table, String key, List<Section> sensors) {
    List<Section> setting = sensors.stream().filter(sensor -> sensor.has(key)).toList();
    if (table.has(key) || setting.isEmpty()) {
      return table;
    }
    table.require(
        setting.stream().map(sensor -> sensor.canonicalText(key)).distinct().count() == 1,
        key,
        "is missing, and the sensors that read the same file differ in it; set it");
    return table.with(key, setting.get(0).value(key).unwrapped());
  }

  double[] frames(Section owner, FrameTimes frames) {
    ModelClock clock = clock(owner, frames.base(), frames.micros());
    if (frames.isDated()) {
      return Arrays.stream(frames.micros()).mapToDouble(clock::time).toArray();
    }
    Optional<TimeLength> unit =
        TimeLength.unit(frames.base().unit())
            .filter(any -> root.has("time-unit") && !owner.has("time-format"));
    double ratio = unit.map(own -> ModelClock.unit(root).micros() / own.micros()).orElse(1.0);
    return Arrays.stream(frames.numbers()).map(number -> number / ratio).toArray();
  }

  /** A twin has no observed dates, so its time counts from the first date that it reads. */
  private ModelClock clock(Section table, TimeBase base, long[] dates) {
    if (!base.isDated()) {
      return ModelClock.NUMBERS;
    }
    List<Section> sensors = sensors();
    if (sensors.isEmpty()) {
      if (twinClock == null) {
        long first = Arrays.stream(dates).min().orElseThrow();
        ZoneId zone = TimeRange.zone(table);
        twinClock = ModelClock.of(root, base.calendar(), zone, first, List.of(dates));
      }
      return twinClock;
    }
    ModelClock clock = series.times(root, sensors, model).clock();
    table.require(
        clock.isDated(),
        "file",
        "has dates, and the observations have numbers as times; write both alike, or set"
            + " time-format");
    return clock;
  }
}
