package org.spindrift.geometry;

import java.util.Comparator;
import java.util.stream.IntStream;

/**
 * A vertical axis, in the file's order and units.
 *
 * @param values empty where there is no such axis
 * @param positive up, down, or empty if that is not known
 */
public record Levels(double[] values, String units, String positive) {
  public static final Levels NONE = new Levels(new double[0], "", "");

  /** A grid without the axis has one level. */
  public int count() {
    return Math.max(1, values.length);
  }

  public boolean isInMetres() {
    return units.matches("(?i)m|met(er|re)s?");
  }

  /** Whether there is a level, none is below 0, and each is above the one before. */
  public boolean isRising() {
    return values.length > 0
        && !(values[0] < 0)
        && IntStream.range(1, values.length).noneMatch(i -> values[i] <= values[i - 1]);
  }

  /** The level of the highest pressure in air, and otherwise the one nearest to zero. */
  public int surface() {
    int sign = units.matches("(?i)h?pa|mb|mbar|millibars?") ? -1 : 1;
    return IntStream.range(0, values.length)
        .boxed()
        .min(Comparator.comparingDouble(level -> sign * Math.abs(values[level])))
        .orElse(0);
  }
}
