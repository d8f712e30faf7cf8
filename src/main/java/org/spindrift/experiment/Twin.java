package org.spindrift.experiment;

import org.spindrift.model.Model;
import org.spindrift.sensor.Sensor;

/**
 * Observations drawn by {@code sensor} from true trajectories of {@code model}, at even intervals.
 */
public record Twin(
    Model model,
    Sensor sensor,
    int trajectories,
    int cycles,
    int burnIn,
    double start,
    double interval,
    int truths)
    implements Schedule {

  @Override
  public double time(int cycle) {
    // Users look for time 0.3, which 3 / 10 is and 3 × 0.1 is not.
    double perUnit = 1 / interval;
    return start + (perUnit == Math.rint(perUnit) ? cycle / perUnit : cycle * interval);
  }

  @Override
  public double gap(int cycle) {
    return interval;
  }
}
