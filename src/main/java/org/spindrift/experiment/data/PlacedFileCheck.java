package org.spindrift.experiment.data;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.spindrift.io.files.Location;
import org.spindrift.io.table.Readings;
import org.spindrift.io.time.CfCalendar;
import org.spindrift.io.time.TimeBase;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.observation.TimeRange;
import org.spindrift.settings.InputException;
import org.spindrift.settings.InputWarnings;
import org.spindrift.settings.Section;
import org.spindrift.settings.TextValues;
import org.spindrift.settings.Unit;

/**
 * What a first pass over the files of a sensor with placed rows finds. It needs no model.
 *
 * @param files those that have rows
 * @param outline stands for the rows where the cycles and the units are worked out. It has each of
 *     their times within the period once, or only each file's first and last if analysis gathers
 *     them; and all its values are a typical one
 */
record PlacedFileCheck(
    PlacedReader reader,
    List<PlacedReader.CheckedFile> files,
    Readings outline,
    SensorDepths depths) {
  private static final int MOST_WARNINGS = 5;

  static PlacedFileCheck of(Section root, Section sensor, List<Location> locations) {
    Pass pass = new Pass(sensor, PlacedReader.of(root, sensor, locations), root.has("analysis"));
    Set<String> warnings = new LinkedHashSet<>();
    PlacedFileCheck scan = InputWarnings.collect(warnings, () -> pass.over(locations));
    warnings.stream().limit(MOST_WARNINGS).forEach(InputWarnings::add);
    return scan;
  }

  private static final class Pass {
    private final Section sensor;
    private final PlacedReader reader;
    private final boolean isGathered;
    private final List<PlacedReader.CheckedFile> files = new ArrayList<>();

    /** Each time, with the first file that has it. */
    private final Map<Long, Location> times = new TreeMap<>();

    private @Nullable TimeBase base;
    private String format = "";
    private String column = "";
    private String unit = "";
    private double typical = Double.NaN;
    private long filtered;
    private SensorDepths depths = SensorDepths.NONE;

    Pass(Section sensor, PlacedReader reader, boolean isGathered) {
      this.sensor = sensor;
      this.reader = reader;
      this.isGathered = isGathered;
    }

    PlacedFileCheck over(List<Location> locations) {
      for (Location location : locations) {
        reader
            .parse(location)
            .ifPresent(
                rows -> {
                  files.add(reader.keep(location, rows));
                  addTraits(location, rows.readings());
                  addTimes(location, rows.readings());
                  depths = depths.with(sensor, location, rows);
                });
      }
      if (base == null) {
        throw new InputException(
            locations.get(0) + " has no observations; it needs at least one row of them");
      }
      sensor.require(
          !times.isEmpty(),
          sensor.has("from") ? "from" : "until",
          "leaves none of the sensor's rows; widen the period");
      List<Location> sources = List.copyOf(times.values());
      var origin =
          new Readings.Origin(
              (files.size() == 1 ? "" : files.size() + " files from ") + format,
              List.of(column),
              List.of(unit),
              filtered,
              row -> sources.get(row).toString(),
              row -> 0);
      return new PlacedFileCheck(
          reader,
          List.copyOf(files),
          new Readings(
              base,
              times.keySet().stream().mapToLong(time -> time).toArray(),
              Vectors.filled(times.size(), typical),
              new double[0],
              new BitSet(),
              new int[0],
              Readings.GroupNames.NONE,
              origin),
          depths);
    }

    private void addTraits(Location file, Readings readings) {
      Readings.Origin origin = readings.origin();
      TimeBase own = readings.base();
      if (base == null) {
        base = own;
        format = origin.format();
        column = origin.columns().get(0);
      }
      Optional<CfCalendar> calendar = base.calendar().common(own.calendar());
      sensor.require(
          own.isDated() == base.isDated()
              && own.name().isEmpty() == base.name().isEmpty()
              && calendar.isPresent(),
          "file",
          "has times of another kind or calendar in %s than in %s; write them alike, or set"
              + " time-format",
          file,
          files.get(0).location());
      base = base.isDated() ? TimeBase.dates(calendar.orElseThrow()) : base;
      String stated = origin.units().get(0);
      sensor.require(
          unit.isEmpty()
              || stated.isEmpty()
              || stated.equalsIgnoreCase(unit)
              || Unit.isSame(stated, unit),
          "file",
          "has values in %s in %s, and in %s in an earlier file; give each unit a sensor of its"
              + " own",
          TextValues.quoted(stated),
          file,
          TextValues.quoted(unit));
      unit = stated.isEmpty() ? unit : stated;
      typical = Double.isNaN(typical) ? new ColumnUnits(sensor, readings).typicalValue(0) : typical;
      filtered += origin.filtered();
    }

    private void addTimes(Location file, Readings readings) {
      TimeRange period = TimeRange.read(sensor, readings.isDated());
      long[] all = readings.times();
      long least = Long.MAX_VALUE;
      long most = Long.MIN_VALUE;
      for (int row = 0; row < all.length; row++) {
        if (period.contains(all[row]) && (row == 0 || all[row] != all[row - 1])) {
          least = Math.min(least, all[row]);
          most = Math.max(most, all[row]);
          if (!isGathered) {
            times.putIfAbsent(all[row], file);
          }
        }
      }
      if (least <= most) {
        times.putIfAbsent(least, file);
        times.putIfAbsent(most, file);
      }
      if (times.size() > AnalysisTimes.MOST_CYCLES) {
        throw sensor.error(
            "file",
            "has more than %,d different times, each of which would be a cycle; gather them with"
                + " analysis.every",
            AnalysisTimes.MOST_CYCLES);
      }
    }
  }
}
