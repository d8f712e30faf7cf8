package org.spindrift.model.velocity;

import java.util.Arrays;
import java.util.BitSet;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.observation.BaselineForecasts;
import org.spindrift.observation.LaggedOperator;
import org.spindrift.observation.TimeRange;

/**
 * The images of one sensor, without withheld values. Each is forecast from the one before.
 *
 * @param cells for each value of a frame, its cell in a grid of two or more rows and columns
 * @param times increasing
 * @param values for each time, with NaN for what is missing or withheld
 * @param scored the frames whose forecasts count as skill
 */
record FrameSeries(
    int rows, int columns, int[] cells, double[] times, double[][] values, BitSet scored)
    implements BaselineForecasts {
  /** The uniform shift is sought among whole cells up to this many, and then refined. */
  private static final int SEARCH_RADIUS = 5;

  private static final double FINEST_STEP = 1.0 / 32;

  FrameSeries withHistory(LaggedOperator.CheckpointHistory history, TimeRange range) {
    BitSet counted = new BitSet();
    for (int frame = 0; frame < history.times().length; frame++) {
      counted.set(frame, range.contains(history.fileTimes()[frame]));
    }
    return new FrameSeries(rows, columns, cells, history.times(), history.values(), counted);
  }

  /** The last frame before a time, or −1. */
  int before(double time) {
    int found = Arrays.binarySearch(times, time);
    return found >= 0 ? found - 1 : -found - 2;
  }

  @Override
  public boolean isScored(double time) {
    int frame = Arrays.binarySearch(times, time);
    return frame > 0 && scored.get(frame);
  }

  /** All zeros for frame −1. */
  FilledFrame filled(int frame) {
    return FilledFrame.of(
        rows, columns, cells, frame < 0 ? new double[cells.length] : values[frame]);
  }

  @Override
  public double[] persistence(double time) {
    return values[before(time)];
  }

  /** Extrapolates the shift that best fits the last two frames, by least squares. */
  @Override
  public double[] uniformShift(double time) {
    int last = before(time);
    if (last == 0) {
      return persistence(time);
    }
    FilledFrame earlier = filled(last - 1);
    double[] shift = bestShift(earlier, last, new double[2], SEARCH_RADIUS, 1);
    for (double step = 0.5; step >= FINEST_STEP; step /= 2) {
      shift = bestShift(earlier, last, shift, 2, step);
    }
    double[] by = Vectors.affine(shift, (time - times[last]) / (times[last] - times[last - 1]), 0);
    FilledFrame latest = filled(last);
    return Arrays.stream(cells).mapToDouble(cell -> latest.shifted(cell, by[0], by[1])).toArray();
  }

  private double[] bestShift(
      FilledFrame earlier, int frame, double[] centre, int radius, double step) {
    double[] best = centre;
    double least = misfit(earlier, frame, centre);
    for (int row = -radius; row <= radius; row++) {
      for (int column = -radius; column <= radius; column++) {
        double[] shift = {centre[0] + row * step, centre[1] + column * step};
        double misfit = misfit(earlier, frame, shift);
        if (misfit < least) {
          least = misfit;
          best = shift;
        }
      }
    }
    return best;
  }

  private double misfit(FilledFrame earlier, int frame, double[] shift) {
    double sum = 0;
    for (int i = 0; i < cells.length; i++) {
      if (!Double.isNaN(values[frame][i] + values[frame - 1][i])) {
        double error = earlier.shifted(cells[i], shift[0], shift[1]) - values[frame][i];
        sum += error * error;
      }
    }
    return sum;
  }
}
