package org.spindrift.math.formula;

import java.io.Serializable;
import org.spindrift.math.Timeline;

/** A series of values without gaps, each held until the next or joined to it by a straight line. */
public record Forcing(Timeline timeline, double[] values, boolean interpolates)
    implements Serializable {
  double at(double time) {
    int row = timeline.row(time);
    if (!interpolates || row == values.length - 1) {
      return values[row];
    }
    double[] times = timeline.times();
    double share = Math.max(0, (time - times[row]) / (times[row + 1] - times[row]));
    return values[row] + share * (values[row + 1] - values[row]);
  }

  /** The first time between these two at which a held value changes; the later if there is none. */
  double nextJump(double after, double before) {
    double[] times = timeline.times();
    for (int row = timeline.row(after) + 1;
        !interpolates && row < times.length && times[row] < before;
        row++) {
      if (values[row] != values[row - 1]) {
        return times[row];
      }
    }
    return before;
  }
}
