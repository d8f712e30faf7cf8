package org.spindrift.experiment;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.spindrift.math.Timeline;

/** A table that drives a model or a sensor, on the model's clock. Its times rise. */
public record ForcingTable(double[] times, double[][] rows, boolean interpolates) {
  public ForcingTable(double[] times, double[][] rows) {
    this(times, rows, false);
  }

  /** How many of the first rows decide its values up to a time. Rows with gaps may be skipped. */
  public int rowsRead(double end) {
    if (times.length == 0) {
      return 0;
    }
    int row = new Timeline(times).row(end);
    boolean needsNext =
        interpolates
            ? times[row] < end - 4 * Math.ulp(end) || isGap(row)
            : IntStream.rangeClosed(0, row).allMatch(this::isGap);
    while (needsNext && row + 1 < times.length) {
      needsNext = isGap(++row);
    }
    return row + 1;
  }

  private boolean isGap(int row) {
    return Arrays.stream(rows[row]).allMatch(Double::isNaN);
  }
}
