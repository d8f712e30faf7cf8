package org.spindrift.observation.error;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.spindrift.settings.Key;
import org.spindrift.settings.Section;

/** The values of a sensor's distribution key, besides normal. */
public final class ErrorLaws {
  private static final List<ErrorLaw.Type> TYPES =
      List.of(StudentError.TYPE, LaplaceError.TYPE, PoissonCount.TYPE);

  public static final List<Key> KEYS =
      Key.join(
          TYPES.stream().flatMap(type -> type.keys().stream()).toList(),
          Key.of(
              "distribution",
              "normal",
              "the error's distribution: normal, student or laplace; or poisson for counts"));

  private ErrorLaws() {}

  /** Empty for normal errors. */
  public static Optional<ErrorLaw> read(Section sensor) {
    String name =
        sensor.oneOf(
            "distribution",
            Stream.concat(Stream.of("normal"), TYPES.stream().map(ErrorLaw.Type::name)).toList());
    Optional<ErrorLaw.Type> chosen =
        TYPES.stream().filter(type -> type.name().equals(name)).findFirst();
    List<String> used = Key.names(chosen.map(ErrorLaw.Type::keys).orElse(List.of()));
    for (ErrorLaw.Type type : TYPES) {
      sensor.forbid(
          Key.names(type.keys()).stream().filter(key -> !used.contains(key)).toList(),
          "has no use without distribution = " + type.name() + "; add that, or remove it");
    }
    return chosen.map(type -> type.reader().apply(sensor));
  }
}
