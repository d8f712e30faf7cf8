package org.spindrift.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.spindrift.fuzz.Outcome.check;

import java.util.Optional;
import org.spindrift.settings.Unit;
import org.spindrift.settings.Unit.Conversion;

/** An input is two lines: the unit to convert from, and the one to convert to. */
public final class UnitsTarget {
  private UnitsTarget() {}

  public static void fuzzerTestOneInput(byte[] input) {
    read(input);
  }

  static Outcome read(byte[] input) {
    String[] lines = new String(input, UTF_8).split("\n", -1);
    String from = lines[0];
    String to = lines.length > 1 ? lines[1] : "m";
    Optional<Conversion> forth = Unit.conversion(from, to);
    if (forth.isEmpty()) {
      return Outcome.REFUSED;
    }
    Conversion back = Unit.conversion(to, from).orElseThrow();
    check(
        Math.abs(forth.get().factor() * back.factor() - 1) < 1e-12, "the factors are no inverses");
    check(Double.isFinite(forth.get().shift()), "the shift is not finite");
    return Outcome.READ;
  }
}
