package org.spindrift.geometry;

import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A vertical axis, in the file's order and units.
 *
 * @param values empty where there is no such axis
 * @param positive up, down, or empty if that is not known
 * @param surface the index of the level that is nearest to the ground or to the sea's surface
 */
public record Levels(double[] values, String units, String positive, int surface)
    implements Serializable {
  public static final Levels NONE = new Levels(new double[0], "", "");

  /** Levels that begin at the surface. */
  public Levels(double[] values, String units, String positive) {
    this(values, units, positive, 0);
  }

  /** A grid without the axis has one level. */
  public int count() {
    return Math.max(1, values.length);
  }

  /** Whether the levels count down from 0, as heights in the sea do. */
  public boolean isNegative() {
    return Arrays.stream(values).allMatch(z -> z <= 0)
        && Arrays.stream(values).anyMatch(z -> z < 0);
  }

  /** The values, without their sign if they are {@link #isNegative}; one 0 if there are none. */
  public double[] depths() {
    return isNegative()
        ? Arrays.stream(values).map(Math::abs).toArray()
        : Arrays.copyOf(values, count());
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
}
