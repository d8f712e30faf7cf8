package org.spindrift.experiment.data;

import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import org.spindrift.io.table.Readings;
import org.spindrift.io.time.CfCalendar;
import org.spindrift.observation.TimeRange;
import org.spindrift.settings.Section;

/**
 * The readings of all the sensors, and the one clock that they share.
 *
 * @param first the earliest time that any sensor uses, as files have it
 * @param analysis null unless it gathers the rows, whose times then stay as they are written
 */
public record SensorTimes(
    ModelClock clock, long first, List<Readings> readings, @Nullable AnalysisTimes analysis) {
  /** With the times as they are written. */
  static SensorTimes of(Section root, List<Section> sensors, List<Readings> readings) {
    boolean isDated = readings.get(0).isDated();
    CfCalendar calendar = readings.get(0).base().calendar();
    String firstFile = sensors.get(0).texts("file").get(0);
    for (int i = 1; i < sensors.size(); i++) {
      Section sensor = sensors.get(i);
      sensor.require(
          readings.get(i).isDated() == isDated,
          "file",
          "and %s mix dates with numbers as times; write both alike, or set time-format",
          firstFile);
      CfCalendar own = readings.get(i).base().calendar();
      Optional<CfCalendar> common = calendar.common(own);
      sensor.require(
          common.isPresent(),
          "file",
          "has the calendar %s, and %s has %s; convert one to the other's calendar",
          own,
          firstFile,
          calendar);
      calendar = common.orElseThrow();
    }
    long first = first(sensors, readings);
    if (!isDated) {
      return new SensorTimes(ModelClock.NUMBERS, first, readings, null);
    }
    ZoneId zone =
        sensors.stream()
            .filter(sensor -> sensor.has("time-zone"))
            .map(TimeRange::zone)
            .findFirst()
            .orElse(ZoneOffset.UTC);
    List<long[]> dates = readings.stream().map(Readings::times).toList();
    return new SensorTimes(
        ModelClock.of(root, calendar, zone, first, dates), first, readings, null);
  }

  private static long first(List<Section> sensors, List<Readings> readings) {
    long first = Long.MAX_VALUE;
    for (int i = 0; i < sensors.size(); i++) {
      Section sensor = sensors.get(i);
      TimeRange period = TimeRange.read(sensor, readings.get(i).isDated());
      OptionalLong own = Arrays.stream(readings.get(i).times()).filter(period::contains).min();
      String limit = sensor.has("from") ? "from" : "until";
      sensor.require(own.isPresent(), limit, "leaves none of the sensor's rows; widen the period");
      first = Math.min(first, own.getAsLong());
    }
    return first;
  }

  /** With the times that are near a model's steps moved onto them. */
  SensorTimes onSteps(Section root, List<Section> sensors, OptionalDouble step) {
    ModelClock stepped = clock.withLocalSteps(step, readings);
    if (root.has("analysis")) {
      long last = first;
      for (int i = 0; i < sensors.size(); i++) {
        TimeRange period = TimeRange.read(sensors.get(i), clock.isDated());
        last =
            Arrays.stream(readings.get(i).times()).filter(period::contains).reduce(last, Math::max);
        if (sensors.get(i).has(TimeTolerance.KEY.name())) {
          sensors
              .get(i)
              .warn(
                  TimeTolerance.KEY.name(),
                  "has no use beside analysis, which takes rows at any time; remove it");
        }
      }
      AnalysisTimes analysis = AnalysisTimes.read(root, stepped, step, first, last);
      return new SensorTimes(analysis.clock(), analysis.own(first), readings, analysis);
    }
    List<Readings> moved = new StepAlignment(root, sensors, readings, stepped, step).align(first);
    long start = moved.equals(readings) ? first : first(sensors, moved);
    return new SensorTimes(stepped.startingAt(start), start, moved, null);
  }
}
