package org.spindrift.experiment.data;

import static org.spindrift.settings.TextValues.quoted;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.spindrift.io.table.Readings;
import org.spindrift.io.table.SortedReadings;
import org.spindrift.io.table.TableLimits;
import org.spindrift.model.Model;
import org.spindrift.model.TimeSteps;
import org.spindrift.observation.Withholding;
import org.spindrift.settings.InputException;
import org.spindrift.settings.Section;
import org.spindrift.settings.TextValues;
import org.spindrift.settings.TimeLength;

/**
 * Merges the sensors' rows into a series for each group, with one cycle for each time or for each
 * analysis.
 */
record SeriesMerger(
    List<SensorData> sensors,
    ModelClock clock,
    Section prior,
    Model model,
    @Nullable AnalysisTimes analysis) {
  Schedule merge() {
    SensorData first = sensors.get(0);
    for (SensorData sensor : sensors) {
      Section ungrouped = (sensor.isGrouped() ? first : sensor).section();
      ungrouped.require(
          sensor.isGrouped() == first.isGrouped(),
          "group-by",
          "is missing, and another sensor has groups; name this one's column of groups");
    }
    if (!first.isGrouped()) {
      return series("");
    }
    sensors.stream().skip(1).forEach(this::requireSharedGroup);
    List<String> names = groupNames();
    return SeriesGroups.of(names, names.stream().map(this::series).toList());
  }

  private void requireSharedGroup(SensorData sensor) {
    Set<String> own = sensor.groups().keySet();
    if (sensors.stream()
        .filter(other -> !other.name().equals(sensor.name()))
        .allMatch(other -> Collections.disjoint(other.groups().keySet(), own))) {
      String complaint =
          "gives groups such as %s, none of which another sensor has; spell them alike in all"
              + " files";
      throw sensor.section().error("group-by", complaint, quoted(own.iterator().next()));
    }
  }

  /** Sorted by value if all are numbers, so that 10 follows 9. */
  private List<String> groupNames() {
    Map<String, Double> numbers = new HashMap<>();
    for (SensorData sensor : sensors) {
      sensor.groups().keySet().forEach(name -> numbers.put(name, TextValues.number(name)));
    }
    Comparator<String> byText = Comparator.naturalOrder();
    return numbers.keySet().stream()
        .sorted(
            numbers.containsValue(Double.NaN)
                ? byText
                : Comparator.<String, Double>comparing(numbers::get).thenComparing(byText))
        .toList();
  }

  private ObservationSeries series(String group) {
    Cursor[] cursors = new Cursor[sensors.size()];
    int width = 0;
    long count = 0;
    boolean hasVariances = false;
    long[] written = {};
    for (int i = 0; i < cursors.length; i++) {
      SensorData sensor = sensors.get(i);
      cursors[i] = new Cursor(sensor, group, width);
      width += sensor.readings().width();
      count += cursors[i].sorted.cells().length;
      hasVariances |= sensor.readings().variances().length > 0;
      written = union(written, cursors[i].sorted.times());
    }
    if (cursors.length > 1 && count > TableLimits.values()) {
      String complaint = "is too large beside the other sensors' files: ";
      throw sensors.get(0).section().error("file", complaint + TableLimits.tooManyValues());
    }

    if (analysis != null) {
      return gathered(analysis, cursors, written, width, (int) count, hasVariances);
    }
    double[] times = new double[written.length];
    var batches = new ObservationSeries.Builder(times.length, width, (int) count, hasVariances);
    for (int cycle = 0; cycle < times.length; cycle++) {
      times[cycle] = clock.time(written[cycle]);
      if (cycle > 0 && TimeSteps.mismatch(model, times[cycle - 1], times[cycle]).isPresent()) {
        requireWholeSteps(cursors, written[cycle - 1], written[cycle]);
      }
      addRows(cursors, written[cycle], batches);
      batches.endCycle();
    }
    double start = start(written[0], times[0]);
    sensors
        .get(0)
        .section()
        .require(
            Double.isFinite(times[times.length - 1] - start),
            "file",
            "has times that span more than 1e308; write them in a larger unit");
    return batches.build(start, times, clock.isDated() ? written : new long[0], clock);
  }

  /** A row of each sensor in turn, then a replicate of each that has one, and so on. */
  private static void addRows(Cursor[] cursors, long time, ObservationSeries.Builder batches) {
    for (boolean hasMore = true; hasMore; ) {
      hasMore = false;
      for (Cursor cursor : cursors) {
        hasMore |= cursor.addRowAt(time, batches);
      }
    }
  }

  /** The cycles from the prior's time through the one that holds the last of the written times. */
  private ObservationSeries gathered(
      AnalysisTimes cycles,
      Cursor[] cursors,
      long[] written,
      int width,
      int count,
      boolean hasVariances) {
    double firstTime = cycles.time(written[0]);
    double start =
        prior.has("time")
            ? start(written[0], firstTime)
            : cycles.isStill() ? Math.min(firstTime, clock.time(written[0])) : firstTime;
    int first = cycles.cycle(written[0]) - 1;
    while (first > 0 && cycles.times()[first - 1] >= start) {
      first--;
    }
    int end = cycles.cycle(written[written.length - 1]);
    double[] times = Arrays.copyOfRange(cycles.times(), first, end);
    var batches = new ObservationSeries.Builder(times.length, width, count, hasVariances);
    double[] valueTimes = new double[count];
    double[][] earlier = new double[times.length][];
    for (int cycle = 0, next = 0; cycle < times.length; cycle++) {
      int from = batches.size();
      for (; next < written.length && cycles.cycle(written[next]) == first + cycle + 1; next++) {
        int before = batches.size();
        addRows(cursors, written[next], batches);
        Arrays.fill(valueTimes, before, batches.size(), cycles.time(written[next]));
      }
      double own = times[cycle];
      earlier[cycle] =
          Arrays.stream(valueTimes, from, batches.size())
              .filter(time -> time < own)
              .distinct()
              .toArray();
      batches.endCycle();
    }
    long[] dates = clock.isDated() ? Arrays.copyOfRange(cycles.written(), first, end) : new long[0];
    return batches
        .build(start, times, dates, clock)
        .with(new ObservationSeries.Gathering(valueTimes, earlier), null);
  }

  /** Goes through one sensor's rows in one group. */
  private static final class Cursor {
    private final SensorData sensor;
    private final Readings readings;
    private final SortedReadings sorted;
    private final Withholding withholding;
    private final int firstEntry;
    private int row;

    Cursor(SensorData sensor, String group, int firstEntry) {
      this.sensor = sensor;
      readings = sensor.readings();
      sorted = sensor.group(group);
      withholding = sensor.withholding().inGroup(group);
      this.firstEntry = firstEntry;
    }

    boolean isAt(long time) {
      return row < sorted.size() && sorted.times()[row] == time;
    }

    /** Adds the next row if it has this time, and returns whether a further one has it too. */
    boolean addRowAt(long time, ObservationSeries.Builder batches) {
      if (!isAt(time)) {
        return false;
      }
      for (int i = sorted.offsets()[row]; i < sorted.offsets()[row + 1]; i++) {
        int cell = sorted.cells()[i];
        int entry = firstEntry + readings.column(cell);
        boolean isWithheld = sensor.isWithheld(cell, withholding);
        batches.add(entry, readings.values()[cell], readings.variance(cell), isWithheld);
      }
      row++;
      return isAt(time);
    }
  }

  /** The distinct times of two sorted arrays. */
  private static long[] union(long[] a, long[] b) {
    long[] all = new long[a.length + b.length];
    int size = 0;
    for (int i = 0, j = 0; i < a.length || j < b.length; ) {
      long time = j == b.length || (i < a.length && a[i] < b[j]) ? a[i++] : b[j++];
      if (size == 0 || all[size - 1] != time) {
        all[size++] = time;
      }
    }
    return size == all.length ? all : Arrays.copyOf(all, size);
  }

  private void requireWholeSteps(Cursor[] cursors, long from, long to) {
    Optional<String> fault = TimeSteps.mismatch(model, clock.time(from), clock.time(to));
    if (fault.isPresent()) {
      Cursor cursor =
          Arrays.stream(cursors).filter(each -> each.isAt(to)).findFirst().orElseThrow();
      throw new InputException(
          "%s: the gap from time %s to %s is %s; choose a dt that divides every gap, %s, or use model.type = linear-sde"
              .formatted(
                  cursor.readings.origin().place().apply(cursor.sorted.rows()[cursor.row]),
                  clock.format(from),
                  clock.format(to),
                  fault.get(),
                  remedy(from, to)));
    }
  }

  private String remedy(long from, long to) {
    double months = clock.between(from, to) / TimeLength.MEAN_MONTH;
    boolean isMonthly = months > 0.9 && Math.abs(months - Math.rint(months)) < 0.1;
    return clock.isDated() && isMonthly && !clock.isMonthly()
        ? "set time-unit = 1 month or 1 year for steps of the calendar, set time-tolerance"
        : "set the sensor's time-tolerance if its times are a little off, gather scattered times"
            + " with analysis.every";
  }

  /** The prior's time, given that of the first observation: as written, and in model time. */
  private double start(long written, double first) {
    if (!prior.has("time")) {
      return first;
    }
    OptionalLong date = clock.written(prior, "time");
    double start = date.isPresent() ? clock.time(date.getAsLong()) : prior.number("time");
    if (start > first) {
      throw prior.error(
          "time",
          "is after the first observation, at %s; make it earlier, or leave it out",
          clock.format(written));
    }
    Optional<String> fault = TimeSteps.mismatch(model, start, first);
    prior.refuse(
        fault, "time", "leaves a gap to the first observation that is %s; change one of them");
    return start;
  }
}
