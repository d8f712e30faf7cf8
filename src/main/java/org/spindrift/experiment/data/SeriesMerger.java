package org.spindrift.experiment.data;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Collectors;
import org.spindrift.experiment.ObservationSeries;
import org.spindrift.experiment.Schedule;
import org.spindrift.experiment.SeriesGroups;
import org.spindrift.io.table.SortedReadings;
import org.spindrift.io.table.TableLimits;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.model.Model;
import org.spindrift.model.TimeSteps;
import org.spindrift.settings.InputException;
import org.spindrift.settings.Section;
import org.spindrift.settings.TextValues;

/** Merges the sensors' tracks into series: a cycle for each time, and one more for each repeat. */
record SeriesMerger(List<SensorData> supplies, ModelClock clock, Section prior, Model model) {
  Schedule merge() {
    for (SensorData supply : supplies) {
      if (supply.isGrouped() != supplies.get(0).isGrouped()) {
        SensorData without = supply.isGrouped() ? supplies.get(0) : supply;
        throw without
            .section()
            .error(
                "group-by",
                "is missing, and another sensor has groups; name this one's column of groups");
      }
    }
    if (!supplies.get(0).isGrouped()) {
      return series("");
    }
    List<String> names =
        sorted(
            supplies.stream()
                .flatMap(supply -> supply.tracks().keySet().stream())
                .distinct()
                .toList());
    for (SensorData supply : supplies.subList(1, supplies.size())) {
      if (supplies.stream()
          .filter(other -> !other.name().equals(supply.name()))
          .allMatch(
              other -> Collections.disjoint(other.tracks().keySet(), supply.tracks().keySet()))) {
        throw supply
            .section()
            .error(
                "group-by",
                "gives groups such as %s, none of which another sensor has; spell them alike in all files"
                    .formatted(TextValues.quoted(supply.tracks().keySet().iterator().next())));
      }
    }
    return SeriesGroups.of(names, names.stream().map(this::series).toList());
  }

  /** By value if all are numbers, so that 10 follows 9. */
  private static List<String> sorted(List<String> names) {
    Map<String, Double> numbers =
        names.stream().collect(Collectors.toMap(name -> name, TextValues::number));
    return names.stream()
        .sorted(
            numbers.containsValue(Double.NaN)
                ? Comparator.<String>naturalOrder()
                : Comparator.<String, Double>comparing(numbers::get)
                    .thenComparing(Comparator.naturalOrder()))
        .toList();
  }

  private ObservationSeries series(String group) {
    List<SortedReadings> tracks =
        supplies.stream()
            .map(supply -> supply.tracks().getOrDefault(group, SortedReadings.EMPTY))
            .toList();
    long[] written =
        tracks.size() == 1
            ? tracks.get(0).times()
            : tracks.stream().map(SortedReadings::times).reduce(SeriesMerger::union).orElseThrow();
    double[] times = new double[written.length];
    Arrays.setAll(times, i -> clock.time(written[i]));
    checkGaps(tracks, written, times);
    long[] stamps = clock.isDated() ? written : new long[0];
    if (tracks.size() == 1) {
      SortedReadings only = tracks.get(0);
      return new ObservationSeries(
          start(written[0]), times, stamps, only.values(), only.variances(), only.withheld());
    }
    int width = supplies.stream().mapToInt(supply -> supply.readings().width()).sum();
    if ((long) width * written.length > TableLimits.values()) {
      throw supplies
          .get(0)
          .section()
          .error(
              "file",
              "is too large beside the other sensors' files: " + TableLimits.tooManyValues());
    }
    double[] values = Vectors.filled(width * written.length, Double.NaN);
    boolean hasVariances =
        supplies.stream().anyMatch(supply -> supply.readings().variances().length > 0);
    ObservationSeries series =
        new ObservationSeries(
            start(written[0]),
            times,
            stamps,
            values,
            hasVariances ? values.clone() : new double[0],
            new BitSet());
    for (int i = 0, first = 0; i < tracks.size(); first += supplies.get(i++).readings().width()) {
      copy(tracks.get(i), supplies.get(i).readings().width(), written, series, first);
    }
    return series;
  }

  private static void copy(
      SortedReadings track, int width, long[] written, ObservationSeries series, int first) {
    for (int row = 0, cycle = 0; row < track.size(); row++, cycle++) {
      while (written[cycle] != track.times()[row]) {
        cycle++;
      }
      int to = cycle * series.width() + first;
      System.arraycopy(track.values(), row * width, series.values(), to, width);
      if (track.variances().length > 0) {
        System.arraycopy(track.variances(), row * width, series.variances(), to, width);
      }
      for (int i = 0; i < width && !track.withheld().isEmpty(); i++) {
        if (track.withheld().get(row * width + i)) {
          series.withheld().set(to + i);
        }
      }
    }
  }

  /** A time comes as often as in the list that has it most. */
  private static long[] union(long[] a, long[] b) {
    long[] all = new long[a.length + b.length];
    int size = 0;
    for (int i = 0, j = 0; i < a.length || j < b.length; size++) {
      all[size] = j == b.length || (i < a.length && a[i] < b[j]) ? a[i] : b[j];
      i += i < a.length && a[i] == all[size] ? 1 : 0;
      j += j < b.length && b[j] == all[size] ? 1 : 0;
    }
    return Arrays.copyOf(all, size);
  }

  private void checkGaps(List<SortedReadings> tracks, long[] written, double[] times) {
    for (int at = 1; at < times.length; at++) {
      Optional<String> fault = TimeSteps.fault(model, times[at - 1], times[at]);
      for (int i = 0; fault.isPresent() && i < tracks.size(); i++) {
        int row = Arrays.binarySearch(tracks.get(i).times(), written[at]);
        if (row >= 0) {
          throw new InputException(
              "%s: the gap from time %s to %s is %s; choose a dt that divides every gap, or use model.type = linear-sde"
                  .formatted(
                      supplies.get(i).readings().origin().place().apply(tracks.get(i).rows()[row]),
                      clock.shown(written[at - 1]),
                      clock.shown(written[at]),
                      fault.get()));
        }
      }
    }
  }

  private double start(long written) {
    double first = clock.time(written);
    if (!prior.has("time")) {
      return first;
    }
    OptionalLong date =
        clock.isDated() ? TextValues.date(prior.text("time")) : OptionalLong.empty();
    double start = date.isPresent() ? clock.time(date.getAsLong()) : prior.number("time");
    if (start > first) {
      throw prior.error(
          "time",
          "is after the first observation, at %s; make it earlier, or leave it out"
              .formatted(clock.shown(written)));
    }
    Optional<String> fault = TimeSteps.fault(model, start, first);
    if (fault.isPresent()) {
      throw prior.error(
          "time",
          "leaves a gap to the first observation that is %s; change one of them"
              .formatted(fault.get()));
    }
    return start;
  }
}
