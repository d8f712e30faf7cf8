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
}
