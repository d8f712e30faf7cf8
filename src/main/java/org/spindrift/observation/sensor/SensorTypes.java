package org.spindrift.observation.sensor;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.spindrift.math.linalg.ArrayKeys;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.observation.GaussianObservationModel;
import org.spindrift.observation.NonGaussianObservationModel;
import org.spindrift.observation.ObservationModel;
import org.spindrift.observation.SensorContext;
import org.spindrift.observation.error.ErrorLaw;
import org.spindrift.observation.error.ErrorLaws;
import org.spindrift.settings.Key;
import org.spindrift.settings.Section;

/** Lists the types of sensor, and reads a sensor's operator and errors from its section. */
public final class SensorTypes {
  /** From the general to the specific: the last type that matches a section reads it. */
  static final List<SensorType> ALL =
      List.of(
          ComponentSensor.TYPE,
          MatrixSensor.TYPE,
          TimeVaryingMatrixSensor.TYPE,
          FormulaSensor.TYPE,
          GridFieldSensor.TYPE);

  private static final List<Key> SHARED_KEYS =
      List.of(
          Key.required("variance", "variance of the observation error"),
          Key.of("bias", "0", "what the sensor adds to each value: a number or a list"),
          Key.optional(
              "gate",
              "none",
              "reject values more than this many standard deviations from their forecast"),
          Key.of("scale", "1", "a factor on what the sensor sees: a number or a list"));

  /** A sensor's keys, apart from those that say where its values are read. */
  public static final List<Key> KEYS =
      Stream.concat(Stream.of(SHARED_KEYS, ErrorLaws.KEYS), ALL.stream().map(SensorType::keys))
          .flatMap(List::stream)
          .toList();

  static final String PER_VALUE = "one for each value that the sensor sees";

  private SensorTypes() {}

  /** {@code modelTypes} are the types that the model brings. They take precedence. */
  public static SensorDefinition read(
      String name, Section sensor, SensorContext context, List<SensorType> modelTypes) {
    Optional<ErrorLaw> law = ErrorLaws.read(sensor);
    boolean isCount = law.filter(ErrorLaw::isCount).isPresent();
    sensor.atMostOne("components", "every", "matrix");
    sensor.atMostOne("matrix", "formula");
    ObservationModel model =
        Stream.concat(ALL.stream(), modelTypes.stream())
            .filter(type -> type.matches().test(sensor, context))
            .reduce((earlier, later) -> later)
            .orElseThrow()
            .reader()
            .read(
                sensor,
                context,
                size -> isCount ? countNoise(sensor, size) : noise(sensor, context, size));
    if (sensor.has("scale")) {
      model =
          requireGaussian(sensor, "scale", model)
              .scaled(new ArrayKeys(sensor).vector("scale", model.size(), PER_VALUE));
    }
    if (law.isPresent()) {
      model =
          new NonGaussianObservationModel(
              requireGaussian(sensor, "distribution", model), law.get());
    }
    if (!(model instanceof GaussianObservationModel) && !model.noise().isDiagonal()) {
      throw sensor.wrong(
          "variance", "a number or a list, since only normal errors can be correlated");
    }
    return new SensorDefinition(name, sensor, model);
  }

  private static Covariance noise(Section sensor, SensorContext context, int size) {
    return sensor.has("variance") || sensor.has("formula") || context.defaultVariance().isEmpty()
        ? new ArrayKeys(sensor).variance("variance", size, PER_VALUE)
        : Covariance.isotropic(size, context.defaultVariance().getAsDouble());
  }

  /** A placeholder that is not singular, since a count always has a density. */
  private static Covariance countNoise(Section sensor, int size) {
    sensor.forbid(
        List.of("variance", "error-variance", "error-deviation", "bias"),
        "has no use for counts, whose mean is their whole law; remove it");
    return Covariance.isotropic(size, 1);
  }

  private static GaussianObservationModel requireGaussian(
      Section sensor, String key, ObservationModel model) {
    if (model instanceof GaussianObservationModel gaussian) {
      return gaussian;
    }
    throw sensor.error(
        key,
        "cannot change this model's own observation law; remove it, or give the sensor a formula");
  }
}
