package org.spindrift.experiment.data;

import static org.spindrift.settings.TimeLength.DAY;
import static org.spindrift.settings.TimeLength.HOUR;
import static org.spindrift.settings.TimeLength.MEAN_MONTH;
import static org.spindrift.settings.TimeLength.SECOND;

import java.io.Serializable;
import java.util.Arrays;
import org.spindrift.settings.Key;
import org.spindrift.settings.Section;
import org.spindrift.settings.TextValues;
import org.spindrift.settings.TimeLength;

/**
 * Moves a time that is near a model step onto that step.
 *
 * @param step in model time
 * @param limit in microseconds, or in the file's numbers
 */
public record TimeTolerance(ModelClock clock, double step, double limit) implements Serializable {
  static final Key KEY =
      Key.optional(
          "time-tolerance",
          "1% of a step, with a warning",
          "a time this near a model step belongs to that step, as 5 seconds");

  /** The section's own tolerance, or else the default. */
  public static TimeTolerance read(Section root, Section section, ModelClock clock, double step) {
    double micros = step * clock.unitMicros();
    // A step of 0.0416667 days means an hour, and would drift away from it.
    double seconds = Math.rint(micros / SECOND) * SECOND;
    boolean isRounded =
        clock.isDated() && seconds != micros && Math.abs(seconds / micros - 1) < 1e-4;
    double exact = isRounded ? seconds / clock.unitMicros() : step;
    return new TimeTolerance(
        clock, exact, section.has(KEY.name()) ? limit(root, section, clock) : usual(clock, micros));
  }

  private static double limit(Section root, Section section, ModelClock clock) {
    String key = KEY.name();
    if (TextValues.number(section.text(key).split(" ", -1)[0]) == 0) {
      return 0;
    }
    if (clock.isDated()) {
      return TimeLength.read(section, key).micros();
    }
    return Double.isNaN(TextValues.number(section.text(key)))
        ? TimeLength.read(section, key).micros() / ModelTimes.unitFor(root, section, key).micros()
        : section.positive(key);
  }

  /** Months allow for a long weekend, and days for a change of clocks. */
  private static double usual(ModelClock clock, double step) {
    if (clock.isMonthly() && step >= 0.999 * MEAN_MONTH) {
      return 4 * DAY;
    }
    return Math.max(step / 100, clock.isDated() && step >= 0.999 * DAY ? (double) HOUR : 0);
  }

  /** The nearest of the steps of which one lies at {@code phase}. */
  long nearest(long time, long phase) {
    double steps = Math.rint((clock.time(time) - clock.time(phase)) / step);
    return Math.abs(steps) < 1e15 ? clock.plus(phase, steps, step) : time;
  }

  boolean allows(long time, long moved) {
    return Math.abs(clock.between(time, moved)) <= limit * (1 + 1e-9);
  }

  /** Whether these times are each near a step, and no two near the same. */
  boolean suits(long[] times, long phase) {
    return Arrays.stream(times).allMatch(time -> allows(time, nearest(time, phase)))
        && Arrays.stream(times).map(time -> nearest(time, phase)).distinct().count()
            == Arrays.stream(times).distinct().count();
  }

  /** A time that is near no step stays where it is. */
  long move(long time, long phase) {
    long nearest = nearest(time, phase);
    return allows(time, nearest) ? nearest : time;
  }
}
