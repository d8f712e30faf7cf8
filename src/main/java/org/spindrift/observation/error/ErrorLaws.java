package org.spindrift.observation.error;

import java.util.List;
import java.util.Optional;
import org.spindrift.settings.Key;
import org.spindrift.settings.Section;

/** The values of a sensor's distribution key. */
public final class ErrorLaws {
  public static final List<Key> KEYS =
      List.of(
          Key.of("distribution", "normal", "normal, student or laplace errors; or poisson counts"),
          StudentError.DEGREES);

  private ErrorLaws() {}

  /** Empty for normal errors. */
  public static Optional<ErrorLaw> read(Section sensor) {
    String name = sensor.oneOf("distribution", List.of("normal", "student", "laplace", "poisson"));
    sensor.forbid(
        name.equals("student") ? List.of() : List.of(StudentError.DEGREES.name()),
        "has no use without distribution = student; add that, or remove it");
    return switch (name) {
      case "student" -> Optional.of(StudentError.read(sensor));
      case "laplace" -> Optional.of(new LaplaceError());
      case "poisson" -> Optional.of(new PoissonCount());
      default -> Optional.empty();
    };
  }
}
