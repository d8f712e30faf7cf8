package org.spindrift.experiment.data;

import static org.spindrift.settings.CanonicalText.plain;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import org.spindrift.settings.Section;
import org.spindrift.settings.TextValues;

/**
 * Converts the times in files to model time. Dates count from the origin, in units of time-unit.
 */
public record ModelClock(boolean isDated, long origin, double unitMicros) {
  public static ModelClock of(Section root, boolean isDated, long origin) {
    return new ModelClock(isDated, origin, isDated ? unitMicros(root) : 1);
  }

  /** One unit of model time, in microseconds. */
  public static double unitMicros(Section root) {
    root.require(
        root.has("time-unit"),
        "time-unit",
        "is missing, and the times are dates; say what one unit of model time is, as time-unit ="
            + " 1 day");
    return root.micros("time-unit");
  }

  public double time(long written) {
    return isDated ? (written - origin) / unitMicros : TextValues.numberOf(written);
  }

  String format(long written) {
    return isDated
        ? Instant.EPOCH.plus(written, ChronoUnit.MICROS).toString()
        : plain(time(written));
  }

  /** The span between two times, in microseconds or in the file's numbers. */
  double between(long from, long to) {
    return isDated ? (double) (to - from) : time(to) - time(from);
  }
}
