package org.spindrift.experiment.data;

import static org.spindrift.settings.TimeLength.HOUR;
import static org.spindrift.settings.TimeLength.MINUTE;
import static org.spindrift.settings.TimeLength.SECOND;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.spindrift.io.table.Readings;
import org.spindrift.model.TimeSteps;
import org.spindrift.observation.TimeRange;
import org.spindrift.settings.Section;

/**
 * Finds where a model's steps lie among the sensors' times, and moves the times that are a little
 * off. Each group has steps of its own. A model without steps is taken to have one each time-unit,
 * and only a sensor that sets time-tolerance is moved for it.
 */
final class StepAlignment {
  private final Section prior;
  private final ModelClock clock;
  private final double step;
  private final List<Source> sources = new ArrayList<>();

  /** One sensor's times. */
  private static final class Source {
    final Section sensor;
    final Readings readings;
    final TimeRange period;
    final TimeTolerance tolerance;
    final boolean isSet;
    long[] moved = {};

    Source(Readings readings, Section sensor, TimeTolerance tolerance) {
      this.sensor = sensor;
      this.readings = readings;
      this.tolerance = tolerance;
      period = TimeRange.read(sensor, readings.isDated());
      isSet = sensor.has(TimeTolerance.KEY.name());
    }
  }

  /** One sensor's rows in one group, and their distinct times within its period, in order. */
  private record Part(Source source, int[] rows, long[] times) {}

  StepAlignment(
      Section root,
      List<Section> sensors,
      List<Readings> readings,
      ModelClock clock,
      OptionalDouble modelStep) {
    this.clock = clock;
    prior = root.child("prior");
    step = modelStep.orElse(1);
    for (int i = 0; i < sensors.size(); i++) {
      Section sensor = sensors.get(i);
      TimeTolerance tolerance =
          modelStep.isPresent() || sensor.has(TimeTolerance.KEY.name())
              ? TimeTolerance.read(root, sensor, clock, step)
              : new TimeTolerance(clock, step, 0);
      sources.add(new Source(readings.get(i), sensor, tolerance));
    }
  }

  /** Takes the earliest time of all. Readings that need no change are returned as they are. */
  List<Readings> align(long first) {
    OptionalLong start = clock.written(prior, "time");
    if (sources.stream().anyMatch(source -> source.tolerance.limit() > 0)
        && !sources.stream().allMatch(source -> isOnSteps(source, start.orElse(first)))) {
      groups().values().forEach(parts -> align(parts, start));
    }
    return sources.stream().map(StepAlignment::result).toList();
  }

  private boolean isOnSteps(Source source, long phase) {
    double zero = clock.time(phase);
    for (long time : source.readings.times()) {
      double steps = (clock.time(time) - zero) / step;
      if (!(Math.abs(steps - Math.rint(steps)) <= 1e-11 + 4 * Math.ulp(steps))) {
        return false;
      }
    }
    return true;
  }

  private Map<String, List<Part>> groups() {
    Map<String, List<Part>> groups = new HashMap<>();
    for (Source source : sources) {
      long[] times = source.readings.times();
      List<String> names = source.readings.groups().names();
      int[][] rows = source.readings.rowsByGroup();
      for (int group = 0; group < rows.length; group++) {
        LongStream own = Arrays.stream(rows[group]).mapToLong(row -> times[row]);
        groups
            .computeIfAbsent(names.isEmpty() ? "" : names.get(group), name -> new ArrayList<>())
            .add(new Part(source, rows[group], distinct(own.filter(source.period::contains))));
      }
    }
    return groups;
  }

  private static long[] distinct(LongStream times) {
    long[] all = times.sorted().toArray();
    return IntStream.range(0, all.length)
        .filter(i -> i == 0 || all[i] != all[i - 1])
        .mapToLong(i -> all[i])
        .toArray();
  }

  private void align(List<Part> parts, OptionalLong start) {
    long[] all = distinct(parts.stream().flatMapToLong(part -> Arrays.stream(part.times)));
    boolean isAsked = parts.stream().anyMatch(part -> part.source.isSet);
    if (all.length == 0 || (!isAsked && haveWholeGaps(all, start))) {
      return;
    }
    long best = start.orElse(all[0]);
    long least = Long.MAX_VALUE;
    for (long phase : start.isPresent() ? new long[0] : phases(parts, all)) {
      long cost = least == 0 ? 0 : parts.stream().mapToLong(part -> cost(part, phase)).sum();
      if (cost < least) {
        best = phase;
        least = cost;
      }
    }
    for (Part part : parts) {
      move(part, best);
    }
  }

  private boolean haveWholeGaps(long[] times, OptionalLong start) {
    return (start.isEmpty() || isWholeGap(start.getAsLong(), times[0]))
        && IntStream.range(1, times.length).allMatch(i -> isWholeGap(times[i - 1], times[i]));
  }

  private boolean isWholeGap(long from, long to) {
    return TimeSteps.mismatch(step, clock.time(from), clock.time(to)).isEmpty();
  }

  /** Where a step may lie: at a round time near the first, at a first row, or amid the rows. */
  private long[] phases(List<Part> parts, long[] all) {
    TimeTolerance any = parts.get(0).source.tolerance;
    long first = all[0];
    DoubleSummaryStatistics offsets =
        Arrays.stream(all)
            .mapToDouble(time -> clock.time(time) - clock.time(any.nearest(time, first)))
            .summaryStatistics();
    LongStream.Builder phases = LongStream.builder();
    if (!clock.isDated()) {
      phases.add(any.nearest(first, 0));
    } else if (!clock.isMonthly()) {
      long shown = CalendarSteps.local(first, clock.zone());
      for (double length : new double[] {any.step() * clock.unitMicros(), HOUR, MINUTE, SECOND}) {
        phases.add(first - Math.round(Math.IEEEremainder((double) shown, Math.rint(length))));
      }
    }
    parts.forEach(part -> Arrays.stream(part.times).limit(1).forEach(phases::add));
    phases.add(clock.plus(first, 1, (offsets.getMin() + offsets.getMax()) / 2));
    return phases.build().distinct().toArray();
  }

  /** Counts the times that fit no step, and less dearly a regular sensor that would be shifted. */
  private long cost(Part part, long phase) {
    TimeTolerance tolerance = part.source.tolerance;
    long misfits = 0;
    long shiftedAlike = 0;
    double lastShift = 0;
    for (long time : part.times) {
      long nearest = tolerance.nearest(time, phase);
      double shift = clock.between(time, nearest);
      misfits += tolerance.allows(time, nearest) ? 0 : 1;
      shiftedAlike += shift != 0 && Math.abs(shift - lastShift) <= 1e-9 * Math.abs(shift) ? 1 : 0;
      lastShift = shift;
    }
    return misfits * (sources.size() + 1) + (3 * shiftedAlike > part.times.length ? 1 : 0);
  }

  /** Unasked, no two times of a sensor are made one. */
  private static void move(Part part, long phase) {
    Source source = part.source;
    long[] times = source.readings.times();
    LongStream moved = Arrays.stream(part.times).map(time -> source.tolerance.move(time, phase));
    if (source.isSet || distinct(moved).length == part.times.length) {
      source.moved = source.moved.length == 0 ? times.clone() : source.moved;
      for (int row : part.rows) {
        source.moved[row] = source.tolerance.move(times[row], phase);
      }
    }
  }

  private static Readings result(Source source) {
    Readings readings = source.readings;
    long[] moved = source.moved;
    long[] written = readings.times();
    int[] rows = IntStream.range(0, moved.length).filter(i -> moved[i] != written[i]).toArray();
    if (rows.length > 0 && !source.isSet) {
      ModelClock clock = source.tolerance.clock();
      source.sensor.warn(
          "file",
          "has %,d %s a little off the model's steps and moved onto them, as %s to %s at %s; set"
              + " time-tolerance to say how far a time may move",
          rows.length,
          rows.length == 1 ? "time" : "times",
          clock.format(written[rows[0]]),
          clock.format(moved[rows[0]]),
          readings.origin().place().apply(rows[0]));
    }
    return rows.length == 0 ? readings : readings.withTimes(readings.base(), moved);
  }
}
