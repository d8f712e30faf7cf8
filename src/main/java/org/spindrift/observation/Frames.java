package org.spindrift.observation;

import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import org.spindrift.math.kernel.Vectors;

/**
 * The frames of one sensor as methods may see them, each of which is forecast from the one before.
 *
 * @param cells for each value of a frame, its cell in a grid of two or more rows and columns
 * @param times rising
 * @param values for each time, with NaN for what is missing or withheld
 * @param scored the frames whose forecasts count as skill
 */
public record Frames(
    int rows, int columns, int[] cells, double[] times, double[][] values, BitSet scored)
    implements Serializable {
  /** The uniform shift is sought among whole cells up to this many, and then refined. */
  private static final int SEARCHED = 5;

  private static final double FINEST = 1.0 / 32;

  /** The last frame before a time, or −1. */
  public int before(double time) {
    int found = Arrays.binarySearch(times, time);
    return found >= 0 ? found - 1 : -found - 2;
  }

  /** Whether a frame at this time follows another, and is to be scored. */
  public boolean isScored(double time) {
    int frame = Arrays.binarySearch(times, time);
    return frame > 0 && scored.get(frame);
  }

  /** Blank for frame −1. */
  FilledFrame picture(int frame) {
    return FilledFrame.of(
        rows, columns, cells, frame < 0 ? new double[cells.length] : values[frame]);
  }

  /** The forecast that nothing moves. */
  public double[] persisted(double time) {
    return values[before(time)];
  }

  /** The forecast that all goes on as one piece, as best fits the last two frames. */
  public double[] shifted(double time) {
    int last = before(time);
    if (last == 0) {
      return persisted(time);
    }
    FilledFrame earlier = picture(last - 1);
    double[] shift = best(earlier, last, new double[2], SEARCHED, 1);
    for (double step = 0.5; step >= FINEST; step /= 2) {
      shift = best(earlier, last, shift, 2, step);
    }
    double[] by = Vectors.affine(shift, (time - times[last]) / (times[last] - times[last - 1]), 0);
    FilledFrame picture = picture(last);
    return Arrays.stream(cells).mapToDouble(cell -> picture.moved(cell, by[0], by[1])).toArray();
  }

  private double[] best(FilledFrame earlier, int frame, double[] centre, int reach, double step) {
    double[] best = centre;
    double least = misfit(earlier, frame, centre);
    for (int row = -reach; row <= reach; row++) {
      for (int column = -reach; column <= reach; column++) {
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
        double miss = earlier.moved(cells[i], shift[0], shift[1]) - values[frame][i];
        sum += miss * miss;
      }
    }
    return sum;
  }
}
