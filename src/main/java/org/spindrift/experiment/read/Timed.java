package org.spindrift.experiment.read;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.spindrift.experiment.data.ModelClock;
import org.spindrift.io.table.Readings;
import org.spindrift.io.table.SortedReadings;
import org.spindrift.settings.InputException;

/**
 * A table on the model's clock.
 *
 * @param times strictly rising
 * @param rows one for each time, with NaN for what is missing
 * @param place the file and line of a row
 */
public record Timed(
    double[] times, double[][] rows, List<String> columns, IntFunction<String> place) {
  public static Timed of(Readings readings, ModelClock clock) {
    SortedReadings track = SortedReadings.split(readings, time -> true).get(0);
    IntFunction<String> place = row -> readings.origin().place().apply(track.rows()[row]);
    double[][] rows = new double[track.size()][];
    for (int row = 0; row < rows.length; row++) {
      if (row > 0 && track.times()[row] == track.times()[row - 1]) {
        throw new InputException(
            "%s: the time repeats that of %s with other values; keep one row"
                .formatted(place.apply(row), place.apply(row - 1)));
      }
      rows[row] =
          Arrays.copyOfRange(track.values(), row * readings.width(), (row + 1) * readings.width());
    }
    return new Timed(
        Arrays.stream(track.times()).mapToDouble(clock::time).toArray(),
        rows,
        readings.origin().columns(),
        place);
  }
}
