package org.spindrift.experiment.data;

import static org.spindrift.settings.TextValues.quoted;

import java.util.Arrays;
import org.spindrift.geometry.Levels;
import org.spindrift.io.files.Location;
import org.spindrift.io.grid.VerticalAxis;
import org.spindrift.io.table.PlacedReadings;
import org.spindrift.settings.Section;

/**
 * The depths that a sensor's files give.
 *
 * @param unit empty if they state none
 */
record SensorDepths(String unit, double least, double most) {
  static final SensorDepths NONE =
      new SensorDepths("", Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY);

  private static final double PASCALS_PER_DECIBAR = 1e4;

  SensorDepths with(Section sensor, Location file, PlacedReadings rows) {
    String own = rows.depthUnit();
    sensor.require(
        unit.isEmpty() || own.isEmpty() || ratio(own, unit) == 1,
        "file",
        "has depths in %s in %s, and in %s in an earlier file; give each unit a sensor of its own",
        quoted(own),
        file,
        quoted(unit));
    double low = least;
    double high = most;
    for (double depth : rows.coordinates()[2]) {
      low = depth < low ? depth : low;
      high = depth > high ? depth : high;
    }
    return new SensorDepths(own.isEmpty() ? unit : own, low, high);
  }

  /** NaN unless both are lengths, or both pressures. */
  private static double ratio(String from, String to) {
    double lengths = VerticalAxis.metres(from) / VerticalAxis.metres(to);
    return from.equalsIgnoreCase(to)
        ? 1
        : Double.isNaN(lengths) ? VerticalAxis.pascals(from) / VerticalAxis.pascals(to) : lengths;
  }

  /** What takes them to the unit and the sign of the state's levels. */
  double factor(Section sensor, Levels levels) {
    if (least > most || !Double.isNaN(PlacedKeys.fixedDepth(sensor))) {
      return 1;
    }
    boolean areReversed =
        least < 0
            && -least > 10 * most
            && !levels.positive().equals("up")
            && Arrays.stream(levels.values()).allMatch(level -> level >= 0);
    if (areReversed) {
      sensor.warn(
          "file",
          "has negative depths, and the state's levels are positive; their sign is changed");
    }
    return (areReversed ? -1 : 1) * unitFactor(sensor, levels.units());
  }

  private double unitFactor(Section sensor, String wanted) {
    if (!isKnown(unit) || !isKnown(wanted)) {
      return 1;
    }
    if (!Double.isNaN(ratio(unit, wanted))) {
      return ratio(unit, wanted);
    }
    double factor = metresOfWater(unit) / metresOfWater(wanted);
    sensor.require(
        !Double.isNaN(factor),
        "depth",
        "is in %s, and the state's levels in %s; name a column in that unit, or give one number",
        quoted(unit),
        quoted(wanted));
    sensor.warn(
        "depth",
        "is in %s, and the state's levels in %s; a decibar is taken for a metre, which holds to"
            + " about 2%%",
        quoted(unit),
        quoted(wanted));
    return factor;
  }

  private static boolean isKnown(String unit) {
    return !Double.isNaN(VerticalAxis.metres(unit)) || !Double.isNaN(VerticalAxis.pascals(unit));
  }

  private static double metresOfWater(String unit) {
    return VerticalAxis.pascals(unit) == PASCALS_PER_DECIBAR ? 1 : VerticalAxis.metres(unit);
  }
}
