package org.spindrift.settings;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * A unit of measure, in which the number x stands for scale × x + offset in SI units.
 *
 * @param powers of length, mass, time, temperature, amount of substance, angle and current
 * @param offset 0, but for degrees Celsius and Fahrenheit
 */
public record Unit(List<Integer> powers, double scale, double offset) {
  private static final int BASES = 7;
  static final Unit ONE = base(-1);
  static final Unit METRE = base(0);
  static final Unit KILOGRAM = base(1);
  static final Unit SECOND = base(2);
  static final Unit KELVIN = base(3);
  static final Unit MOLE = base(4);
  static final Unit RADIAN = base(5);
  static final Unit AMPERE = base(6);

  private static final Unit WATER_DENSITY = KILOGRAM.times(METRE, -3).scaled(1000);

  /** Files give practical salinity, about 35 in the sea, any of these units or else 1. */
  private static final Set<String> OF_SALINITY =
      Set.of("psu", "pss", "pss78", "pss-78", "1e-3", "1e-03", "0.001", "ppt");

  /** Takes a number x in one unit to factor × x + shift in another. */
  public record Conversion(double factor, double shift) {
    public static final Conversion NONE = new Conversion(1, 0);

    public double apply(double value) {
      return factor * value + shift;
    }

    /** For a difference of two values, such as an anomaly or an error. */
    public Conversion ofDifferences() {
      return new Conversion(factor, 0);
    }

    public boolean isNone() {
      return factor == 1 && shift == 0;
    }
  }

  private static Unit base(int index) {
    return new Unit(IntStream.range(0, BASES).mapToObj(i -> i == index ? 1 : 0).toList(), 1, 0);
  }

  /** Empty if the text is no unit, or not one that is known. */
  public static Optional<Unit> parse(String text) {
    return UnitParser.parse(text);
  }

  /** Whether two texts name one unit, such as degC and °C. */
  public static boolean isSame(String a, String b) {
    return a.equals(b) || conversion(a, b).filter(Conversion::isNone).isPresent();
  }

  /** Empty if the units are of different quantities, or if they differ and one is unknown. */
  public static Optional<Conversion> conversion(String from, String to) {
    Optional<Unit> source = parse(from);
    Optional<Unit> target = parse(to);
    if (source.isEmpty() || target.isEmpty()) {
      return Optional.of(Conversion.NONE).filter(any -> letters(from).equals(letters(to)));
    }
    boolean isSalinity =
        List.of(letters(from), letters(to)).stream()
            .allMatch(text -> text.equals("1") || OF_SALINITY.contains(text));
    return isSalinity ? Optional.of(Conversion.NONE) : source.get().to(target.get());
  }

  private static String letters(String text) {
    return text.replaceAll("[\\s_]", "").toLowerCase(Locale.ROOT);
  }

  private Optional<Conversion> to(Unit target) {
    Unit from = asDepthOfWater(target);
    Unit to = target.asDepthOfWater(this);
    double factor = rounded(from.scale / to.scale);
    return from.powers.equals(to.powers)
        ? Optional.of(new Conversion(factor, rounded((offset - to.offset) / to.scale)))
        : Optional.empty();
  }

  /** Rain in kg/m² is as many mm. */
  private Unit asDepthOfWater(Unit other) {
    Unit depth = times(WATER_DENSITY, -1);
    boolean isMassPerArea = powers.get(0) == -2 && powers.get(1) == 1;
    return isMassPerArea && depth.powers.equals(other.powers) ? depth : this;
  }

  /** So that the order of a unit's factors, which decides its last bit, makes no difference. */
  private static double rounded(double number) {
    return Double.parseDouble(String.format(Locale.ROOT, "%.14e", number)) + 0.0;
  }

  /** A degree within a product is a difference of temperatures, so the offset is dropped. */
  Unit times(Unit other, int power) {
    return new Unit(
        IntStream.range(0, BASES)
            .mapToObj(i -> powers.get(i) + power * other.powers.get(i))
            .toList(),
        scale * StrictMath.pow(other.scale, power),
        0);
  }

  Unit scaled(double factor) {
    return new Unit(powers, scale * factor, 0);
  }

  Unit withOffset(double zero) {
    return new Unit(powers, scale, zero);
  }
}
