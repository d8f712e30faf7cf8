package org.spindrift.experiment;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.model.Model;
import org.spindrift.observation.CloudCover;
import org.spindrift.observation.ObservationModel;

/**
 * Observations drawn by {@code observationModel} from true trajectories of {@code model}, at
 * intervals that repeat.
 *
 * @param layers null unless the state is a grid
 */
public record TwinSchedule(
    Model model,
    ObservationModel observationModel,
    int trajectories,
    int cycles,
    int burnIn,
    double start,
    double[] intervals,
    int truths,
    @Nullable CloudCover clouds,
    @Nullable GridLayers layers)
    implements Schedule {

  @Override
  public double time(int cycle) {
    if (intervals.length > 1) {
      int rounds = cycle / intervals.length;
      return start
          + rounds * Vectors.sum(intervals)
          + Arrays.stream(intervals, 0, cycle % intervals.length).sum();
    }
    double interval = intervals[0];
    // Users look for time 0.3, which 3 / 10 is and 3 × 0.1 is not.
    double perUnit = 1 / interval;
    return start + (perUnit == Math.rint(perUnit) ? cycle / perUnit : cycle * interval);
  }

  @Override
  public double gap(int cycle) {
    return intervals[Math.floorMod(cycle - 1, intervals.length)];
  }

  /** The median. */
  public double interval() {
    return Arrays.stream(intervals).sorted().toArray()[(intervals.length - 1) / 2];
  }
}
