package org.spindrift.experiment.grid;

import static org.spindrift.settings.TextValues.quoted;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.spindrift.geometry.Levels;
import org.spindrift.geometry.NearestCells;
import org.spindrift.io.grid.VerticalAxis;
import org.spindrift.settings.Section;

/** Matches the levels of two vertical axes, whose units and directions may differ. */
final class NearestLevels {
  /** Winds are measured at 10 m, and a sea's surface temperature within as many. */
  private static final double SURFACE_METRES = 10;

  private NearestLevels() {}

  /** For each of the wanted levels, the nearest of the others, or -1 beyond their ends. */
  static int[] of(Section section, Levels wanted, Levels others) {
    double factor = factor(wanted, others);
    if (Arrays.equals(wanted.values(), others.values())
        && !(Math.abs(factor - 1) > 0)
        && !lieOnOppositeSides(wanted, others)) {
      return IntStream.range(0, wanted.count()).toArray();
    }
    section.require(
        !Double.isNaN(factor),
        "variable",
        "and model.geometry have levels in %s and in %s; give both the same units",
        quoted(wanted.units()),
        quoted(others.units()));
    section.require(
        !lieOnOppositeSides(wanted, others),
        "variable",
        "and model.geometry have heights (positive up) and depths (positive down); give both the"
            + " same kind of level");
    double[] from = Arrays.stream(wanted.values()).map(value -> value * factor).toArray();
    double[] to = others.values();
    if (hasBothSigns(wanted) || hasBothSigns(others)) {
      // Otherwise signs are ignored, since many files give depths either.
      double[] down = downwards(from, wanted);
      double[] otherDown = downwards(to, others);
      double top =
          DoubleStream.concat(Arrays.stream(down), Arrays.stream(otherDown)).min().orElseThrow();
      from = Arrays.stream(down).map(depth -> depth - top).toArray();
      to = Arrays.stream(otherDown).map(depth -> depth - top).toArray();
    }
    return NearestCells.levels(from, to);
  }

  /** The state's level that a variable of one level sees, or -1. */
  static int ofSingle(Section sensor, Levels single, Levels state) {
    if (single.units().isEmpty() || state.units().isEmpty() || state.count() == 1) {
      return state.surface();
    }
    double distance = Math.abs(single.values()[0]);
    // The sea's pressure rises by about a decibar in each metre.
    double metres =
        single.units().matches("(?i)d(eci)?b.*") ? 1 : VerticalAxis.metres(single.units());
    boolean isAtSurface = distance == 0 || distance * metres <= SURFACE_METRES;
    double factor = factor(single, state);
    if (Double.isNaN(factor) || lieOnOppositeSides(single, state)) {
      sensor.require(
          isAtSurface || !(isLength(single) || isPressure(single)),
          "level",
          "is missing; say which of the state's levels lies at the variable's %s %s",
          single.values()[0],
          single.units());
      return state.surface();
    }
    int nearest = of(sensor, single, state)[0];
    boolean isAbove = distance * factor < Math.abs(state.values()[state.surface()]);
    return nearest < 0 && isAbove && !isPressure(state) ? state.surface() : nearest;
  }

  /** What turns the values of one axis into the units of the other; NaN if nothing does. */
  private static double factor(Levels from, Levels to) {
    if (from.units().equalsIgnoreCase(to.units())) {
      return 1;
    }
    double lengths = VerticalAxis.metres(from.units()) / VerticalAxis.metres(to.units());
    return Double.isNaN(lengths)
        ? VerticalAxis.pascals(from.units()) / VerticalAxis.pascals(to.units())
        : lengths;
  }

  private static boolean lieOnOppositeSides(Levels first, Levels second) {
    return (areHeights(first) && areDepths(second)) || (areDepths(first) && areHeights(second));
  }

  private static boolean areHeights(Levels levels) {
    return isLength(levels)
        && levels.positive().equals("up")
        && Arrays.stream(levels.values()).allMatch(value -> value >= 0)
        && Arrays.stream(levels.values()).anyMatch(value -> value > 0);
  }

  private static boolean areDepths(Levels levels) {
    return isLength(levels)
        && !hasBothSigns(levels)
        && Arrays.stream(levels.values())
            .anyMatch(value -> value < 0 || (value > 0 && levels.positive().equals("down")));
  }

  private static boolean isLength(Levels levels) {
    return !Double.isNaN(VerticalAxis.metres(levels.units()));
  }

  private static boolean isPressure(Levels levels) {
    return !Double.isNaN(VerticalAxis.pascals(levels.units()));
  }

  private static boolean hasBothSigns(Levels levels) {
    return Arrays.stream(levels.values()).anyMatch(value -> value > 0)
        && Arrays.stream(levels.values()).anyMatch(value -> value < 0);
  }

  private static double[] downwards(double[] values, Levels levels) {
    boolean pointsUp =
        levels.positive().isEmpty()
            ? Arrays.stream(values).sum() < 0
            : levels.positive().equals("up");
    return Arrays.stream(values).map(value -> pointsUp ? -value : value).toArray();
  }
}
