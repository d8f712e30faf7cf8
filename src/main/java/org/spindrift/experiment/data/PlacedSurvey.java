package org.spindrift.experiment.data;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.DoubleStream;
import org.spindrift.geometry.Geometry;
import org.spindrift.io.table.PlacedReadings;
import org.spindrift.observation.sensor.SensorDefinition;

/**
 * The second pass over the files of the sensors whose rows have places, once the cycles and the
 * geometry are known. It holds one file at a time, and keeps counts and digests.
 */
final class PlacedSurvey {
  private final ObservationSeries series;
  private final PlacedFiles.Locator locator;
  private final List<PlacedFiles.Part> parts = new ArrayList<>();
  private final List<PlacedDescription> descriptions = new ArrayList<>();
  private final long[] digests;
  private final long[] sizes;
  private final Map<Integer, Set<Double>> earlierTimes = new HashMap<>();

  PlacedSurvey(ObservationSeries series, List<PlacedSensor> sensors, Geometry geometry) {
    this.series = series;
    locator = new PlacedFiles.Locator(sensors, geometry);
    digests = new long[series.cycles()];
    sizes = new long[series.cycles()];
  }

  /** Takes the sensors in their order. */
  SensorSummary add(int index, SensorDefinition sensor, PlacedFileCheck scan) {
    PlacedDescription description =
        new PlacedDescription(
            sensor,
            scan.outline(),
            series.clock(),
            locator.geometry(),
            locator.interpolator(index).hasDepth());
    for (PlacedReader.CheckedFile file : scan.files()) {
      LocatedRows rows = locator.rows(index, file);
      description.add(rows);
      for (int i = 0; i < rows.cycles.length; i++) {
        addCycle(rows, rows.cycles[i], rows.starts[i], rows.starts[i + 1]);
      }
      if (rows.cycles.length > 0) {
        parts.add(
            new PlacedFiles.Part(index, file, rows.cycles[0], rows.cycles[rows.cycles.length - 1]));
      }
    }
    descriptions.forEach(earlier -> earlier.compareWith(description));
    descriptions.add(description);
    return description.summary();
  }

  private void addCycle(LocatedRows rows, int cycle, int from, int to) {
    PlacedSensor sensor = rows.sensor;
    long[] written = rows.file.readings().times();
    long digest =
        PlacedReadings.hashNumber(
            PlacedReadings.hashNumber(digests[cycle - 1] + sensor.entry(), sensor.factor()),
            sensor.shift());
    for (int i = from; i < to; i++) {
      int row = rows.rows[i];
      digest = PlacedReadings.hash(digest, rows.file.digest(row));
      if (series.isGathered() && (i == from || written[row] != written[rows.rows[i - 1]])) {
        double time = sensor.times().time(written[row]);
        if (time < series.time(cycle)) {
          earlierTimes.computeIfAbsent(cycle, any -> new HashSet<>()).add(time);
        }
      }
    }
    digests[cycle - 1] = digest;
    boolean isMerged =
        sensor.merges()
            && sensor.withholding().share() == 0
            && rows.file.readings().withheld().isEmpty()
            && !earlierTimes.containsKey(cycle);
    sizes[cycle - 1] += isMerged ? Math.min(to - from, locator.geometry().size()) : to - from;
  }

  /** The series with its placed rows. */
  ObservationSeries finish() {
    int largest = (int) Math.min(Integer.MAX_VALUE / 2, Arrays.stream(sizes).max().orElse(0));
    ObservationSeries.Gathering gathering = series.gathering();
    if (gathering != null) {
      double[][] all = gathering.earlierTimes().clone();
      earlierTimes.forEach(
          (cycle, times) ->
              all[cycle - 1] =
                  DoubleStream.concat(
                          Arrays.stream(all[cycle - 1]), times.stream().mapToDouble(time -> time))
                      .sorted()
                      .distinct()
                      .toArray());
      gathering = new ObservationSeries.Gathering(gathering.valueTimes(), all);
    }
    return series.with(gathering, new PlacedFiles(locator, parts, digests, largest));
  }
}
