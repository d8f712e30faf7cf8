package org.spindrift.settings;

import static org.spindrift.settings.Unit.AMPERE;
import static org.spindrift.settings.Unit.KELVIN;
import static org.spindrift.settings.Unit.KILOGRAM;
import static org.spindrift.settings.Unit.METRE;
import static org.spindrift.settings.Unit.MOLE;
import static org.spindrift.settings.Unit.ONE;
import static org.spindrift.settings.Unit.RADIAN;
import static org.spindrift.settings.Unit.SECOND;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The symbols and names of units, as files of observations write them: C is never the coulomb. */
final class UnitNames {
  private static final Map<String, Unit> EXACT = new HashMap<>();
  private static final Map<String, Unit> ANY_CASE = new HashMap<>();

  private static final Map<String, Double> PREFIXES =
      Map.of(
          "n nano", 1e-9, "u micro", 1e-6, "m milli", 1e-3, "c centi", 1e-2, "d deci", 0.1,
          "h hecto", 1e2, "k kilo", 1e3, "M mega", 1e6, "G giga", 1e9);

  static {
    Unit foot = METRE.scaled(0.3048);
    Unit mile = METRE.scaled(1609.344);
    Unit hour = SECOND.scaled(3600);
    Unit speed = METRE.times(SECOND, -1);
    Unit newton = KILOGRAM.times(speed, 1).times(SECOND, -1);
    Unit pascal = newton.times(METRE, -2);
    Unit joule = newton.times(METRE, 1);
    Unit watt = joule.times(SECOND, -1);
    Unit volume = ONE.times(METRE, 3);
    // Where symbols differ only in case, a text in yet another case means the first.
    prefixed(METRE, "m", "meter metre", "umcdk");
    prefixed(SECOND, "s", "second sec", "um");
    prefixed(KILOGRAM.scaled(1e-3), "g", "gram", "numk");
    prefixed(volume.scaled(1e-3), "l", "liter litre", "umd");
    prefixed(volume.scaled(1e-3), "L", "", "umdMG");
    prefixed(MOLE, "mol", "mole", "numk");
    prefixed(pascal, "Pa", "pascal", "hkM");
    prefixed(pascal.scaled(1e5), "bar", "bar", "md");
    prefixed(newton, "N", "newton", "k");
    prefixed(joule, "J", "joule", "kMG");
    prefixed(watt, "W", "watt", "kMGm");
    prefixed(watt.times(hour, 1), "Wh", "", "kMG");
    prefixed(ONE.times(SECOND, -1), "Hz", "hertz", "kM");
    prefixed(AMPERE, "A", "ampere", "um");
    prefixed(watt.times(AMPERE, -1), "V", "volt", "umk");
    prefixed(AMPERE.times(AMPERE, 1).times(watt, -1), "S", "", "umd");
    add(MOLE.times(volume, -1), "mM");
    add(MOLE.times(volume, -1).scaled(1e-3), "uM");
    add(MOLE.times(volume, -1).scaled(1e-6), "nM");
    prefixed(RADIAN, "rad", "radian", "m");
    add(KELVIN, "K kelvin kelvins degK");
    add(KELVIN.withOffset(273.15), "degC C Cel celsius centigrade oC");
    add(KELVIN.scaled(5.0 / 9).withOffset(459.67 * 5 / 9), "degF F fahrenheit oF");
    add(RADIAN.scaled(Math.PI / 180), "deg degT degN degE");
    add(METRE.scaled(0.0254), "in inch inches");
    add(foot, "ft foot feet");
    add(mile, "mi mile miles");
    add(METRE.scaled(1852), "nmi");
    add(ONE.times(METRE, 2).scaled(1e4), "ha hectare hectares");
    add(SECOND.scaled(60), "min minute minutes");
    add(hour, "h hr hour hours");
    add(hour.scaled(24), "d day days");
    add(hour.scaled(168), "week weeks");
    add(hour.scaled(24 * 365.25), "yr year years");
    add(KILOGRAM.scaled(1000), "tonne tonnes");
    add(KILOGRAM.scaled(0.45359237), "lb lbs");
    add(speed, "mps");
    add(speed.scaled(1852.0 / 3600), "kt kts kn knot knots");
    add(speed.scaled(1 / 3.6), "kph kmh kmph");
    add(mile.times(hour, -1), "mph");
    add(ONE.times(foot, 3).times(SECOND, -1), "cfs");
    add(volume.times(SECOND, -1), "cumec cumecs");
    add(pascal.scaled(100), "mb");
    add(pascal.scaled(101_325), "atm");
    add(pascal.scaled(133.322387415), "mmHg");
    add(pascal.scaled(3386.388640341), "inHg");
    add(pascal.scaled(6894.757293168), "psi");
    add(ONE, "fraction dimensionless unitless");
    add(ONE.scaled(1e-2), "% percent pct");
    add(ONE.scaled(1e-3), "‰ psu pss");
    add(ONE.scaled(1e-6), "ppm ppmv");
    add(ONE.scaled(1e-9), "ppb ppbv");
  }

  private UnitNames() {}

  static @Nullable Unit find(String word) {
    Unit exact = EXACT.get(word);
    return exact != null ? exact : ANY_CASE.get(word.toLowerCase(Locale.ROOT));
  }

  private static void add(Unit unit, String words) {
    for (String word : words.split(" ", -1)) {
      EXACT.put(word, unit);
      ANY_CASE.putIfAbsent(word.toLowerCase(Locale.ROOT), unit);
    }
  }

  /** Adds a unit by itself, and with each of the prefixes whose symbols are given. */
  private static void prefixed(Unit unit, String symbol, String names, String prefixes) {
    addNamed(unit, symbol, "", names);
    for (int i = 0; i < prefixes.length(); i++) {
      char letter = prefixes.charAt(i);
      PREFIXES.forEach(
          (prefix, factor) -> {
            if (prefix.charAt(0) == letter) {
              addNamed(unit.scaled(factor), letter + symbol, prefix.substring(2), names);
            }
          });
    }
  }

  private static void addNamed(Unit unit, String symbol, String prefix, String names) {
    add(unit, symbol);
    for (String name : names.isEmpty() ? new String[0] : names.split(" ", -1)) {
      add(unit, prefix + name + " " + prefix + name + "s");
    }
  }
}
