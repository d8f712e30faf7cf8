package org.spindrift.io.grid;

import java.util.Comparator;
import java.util.stream.IntStream;
import org.spindrift.geometry.Levels;

/** Reads a vertical coordinate (CF 4.3): which way it points, and which level is the surface. */
public final class VerticalAxis {
  private static final String LENGTHS = "[ck]?m|(centi|kilo)?met(er|re)s?|ft|feet";
  private static final String PRESSURES =
      "[hk]?pa|(hecto|kilo)?pascals?|([md]|milli|deci)?bars?|mb|db|atm";

  /** The units of length and of pressure. */
  static final String UNITS = LENGTHS + "|" + PRESSURES;

  private VerticalAxis() {}

  static Levels read(NetcdfVariable axis, double[] values) {
    String name = axis.lowerText("standard_name");
    String positive = axis.lowerText("positive");
    if (positive.isEmpty() && name.matches("(height|altitude).*")) {
      positive = "up";
    }
    String units = axis.lowerText("units");
    boolean isSea = name.matches("(sea_water|ocean|depth).*") || units.matches("d(eci)?b(ars?)?");
    boolean isAirPressure = !isSea && units.matches(PRESSURES);
    boolean isLogPressure = name.equals("atmosphere_ln_pressure_coordinate");
    // These are 1 at the ground, or count down to it from the top of the atmosphere.
    boolean risesToGround =
        (name.matches("(atmosphere_)?(hybrid_)?sigma.*") && !positive.equals("up"))
            || (positive.equals("down") && Double.isNaN(metres(units)) && !isSea && isInAir(axis));
    int sign = isAirPressure || (risesToGround && !isLogPressure) ? -1 : 1;
    int surface =
        IntStream.range(0, values.length)
            .boxed()
            .min(Comparator.comparingDouble(level -> sign * Math.abs(values[level])))
            .orElse(0);
    return new Levels(values, axis.text("units"), positive, surface);
  }

  /** Levels without a coordinate are numbered from 0. Those of ROMS count from the bottom. */
  static Levels numbered(IndexSelection levels) {
    boolean isFromBottom = NetcdfVariable.baseName(levels.dimension()).matches("s_(rho|w)");
    double[] numbers = IntStream.of(levels.indices()).asDoubleStream().toArray();
    return new Levels(numbers, "", "", isFromBottom ? numbers.length - 1 : 0);
  }

  /** Level numbers do not say what they lie in, but the file's other variables may. */
  private static boolean isInAir(NetcdfVariable axis) {
    return axis.file().variables.stream()
        .filter(each -> each.dimensions().containsAll(axis.dimensions()))
        .map(each -> each.lowerText("standard_name"))
        .anyMatch(name -> name.matches("(air|atmosphere)_.*|.*_(wind|humidity|in_air)"));
  }

  /** The size of a unit in metres; NaN unless it is a length. */
  public static double metres(String units) {
    if (!units.matches("(?i)" + LENGTHS)) {
      return Double.NaN;
    }
    return switch (Character.toLowerCase(units.charAt(0))) {
      case 'c' -> 0.01;
      case 'k' -> 1000;
      case 'f' -> 0.3048;
      default -> 1;
    };
  }

  /** The size of a unit in pascals; NaN unless it is a pressure. */
  public static double pascals(String units) {
    if (!units.matches("(?i)" + PRESSURES)) {
      return Double.NaN;
    }
    return switch (Character.toLowerCase(units.charAt(0))) {
      case 'h', 'm' -> 100;
      case 'k' -> 1000;
      case 'd' -> 10_000;
      case 'b' -> 100_000;
      case 'a' -> 101_325;
      default -> 1;
    };
  }
}
