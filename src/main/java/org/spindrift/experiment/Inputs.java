package org.spindrift.experiment;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.spindrift.experiment.data.ModelClock;
import org.spindrift.experiment.data.SeriesReader;
import org.spindrift.experiment.data.TableSource;
import org.spindrift.io.grid.FrameTimes;
import org.spindrift.math.TimeTable;
import org.spindrift.model.Model;
import org.spindrift.observation.sensor.SensorDefinition;
import org.spindrift.settings.Section;

/** The files of one experiment, on one clock. */
public final class Inputs {

  private final SeriesReader series;
  private final Section root;
  private final List<ForcingTable> forcing = new ArrayList<>();
  private @Nullable ModelClock clock;
  private List<SensorSummary> accounts = List.of();

  Inputs(SeriesReader series, Section root) {
    this.series = series;
    this.root = root;
  }

  /** The table of a section that allows {@link TableSource#KEYS}. */
  public TimeTable table(Section section) {
    TimeTable table = series.table(section, first -> datedClock(section, first));
    forcing.add(new ForcingTable(table.times(), table.rows()));
    return table;
  }

  /** The tables that were read. */
  List<ForcingTable> forcing() {
    return forcing;
  }

  /** A twin has no observed dates, so its time counts from the first date that it reads. */
  private ModelClock datedClock(Section table, long first) {
    Section sensors = root.child("sensors");
    if (clock == null) {
      clock =
          root.has("twin") || sensors.names().isEmpty()
              ? ModelClock.of(root, true, first)
              : series.clock(
                  root,
                  sensors.names().stream()
                      .map(name -> sensors.child(name).allow(SensorReader.KEYS))
                      .toList());
    }
    if (!clock.isDated()) {
      throw table.error(
          "file",
          "has dates, and the observations have numbers as times; write both alike, or set"
              + " time-format");
    }
    return clock;
  }

  Schedule schedule(Section prior, List<SensorDefinition> sensors, Model model) {
    SeriesReader.Merged merged = series.read(root, prior, sensors, model);
    accounts = merged.accounts();

    return merged.schedule();
  }

  /** One for each sensor, once the schedule is read; none in a twin. */
  List<SensorSummary> accounts() {
    return accounts;
  }

  /** The times of a grid's frames, on the model's clock. */
  double[] times(Section owner, FrameTimes written) {
    if (!written.isDated()) {
      return written.numbers();
    }
    ModelClock dated = datedClock(owner, Arrays.stream(written.micros()).min().orElseThrow());
    return Arrays.stream(written.micros()).mapToDouble(dated::time).toArray();
  }

  /** Adds to what must not change before a run is resumed. */
  public void noteForcing(ForcingTable table) {
    forcing.add(table);
  }
}
