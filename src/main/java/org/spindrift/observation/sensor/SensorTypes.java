package org.spindrift.observation.sensor;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.spindrift.math.linalg.ArrayKeys;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.linalg.LinearMap;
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
      List.of(ComponentSensor.TYPE, MatrixSensor.TYPE, FormulaSensor.TYPE, GridFieldSensor.TYPE);

  private static final List<Key> SHARED_KEYS =
      List.of(
          Key.required("variance", "variance of the observation error"),
          Key.of("bias", "0", "what the sensor adds to each value: a number or a list"),
          Key.optional("gate", "none", "reject values this many standard deviations off forecast"),
          Key.of("scale", "1", "a factor on what the sensor sees: a number or a list"),
          Key.optional("period", "none", "the values are angles with this period, as 360"),
          Key.optional(
              "position",
              "the centre of what a value reads",
              "where the values lie, for localisation: x, [x, y] or [latitude, longitude, depth],"
                  + " or one for each value"),
          Key.optional(
              "half-width", "the method's", "this sensor's own half-width of localisation"));

  /** A sensor's keys, apart from those that say where its values are read. */
  public static final List<Key> KEYS =
      Key.concat(
          SHARED_KEYS, ErrorLaws.KEYS, ALL.stream().flatMap(type -> type.keys().stream()).toList());

  static final String PER_VALUE = "one for each value that the sensor sees";

  private SensorTypes() {}

  /** {@code modelTypes} are the types that the model brings. They take precedence. */
  public static SensorDefinition read(
      String name, Section sensor, SensorContext context, List<SensorType> modelTypes) {
    if (context.isPlaced(sensor)) {
      return new SensorDefinition(
          name, sensor, PlaceholderSensor.read(sensor, context), List.of(), true);
    }
    Optional<ErrorLaw> law = ErrorLaws.read(sensor);
    sensor.atMostOne("components", "every", "matrix");
    sensor.atMostOne("matrix", "formula");
    ObservationModel model =
        Stream.concat(ALL.stream(), modelTypes.stream())
            .filter(type -> type.matches().test(sensor, context))
            .reduce((earlier, later) -> later)
            .orElseThrow()
            .reader()
            .apply(sensor, context);
    if (model instanceof GaussianObservationModel plain) {
      GaussianObservationModel normal =
          sensor.has("scale")
              ? plain.scaled(new ArrayKeys(sensor).vector("scale", model.size(), PER_VALUE))
              : plain;
      model = law.isPresent() ? new NonGaussianObservationModel(normal, law.get()) : normal;
    } else {
      sensor.forbid(
          law.isPresent() ? List.of("scale", "distribution") : List.of("scale"),
          "cannot change this model's own observation law; remove it, or give the sensor a"
              + " formula");
    }
    boolean isValid = model instanceof GaussianObservationModel || model.noise().isDiagonal();
    sensor.expect(
        isValid, "variance", "a number or a list, since only normal errors can be correlated");
    return new SensorDefinition(
        name, sensor, sensor.has("period") ? asAngles(sensor, model) : model);
  }

  private static ObservationModel asAngles(Section sensor, ObservationModel model) {
    String complaint =
        "has no use with this model's own observation law; remove it, or give the sensor a formula";
    return model
        .withPeriod(sensor.positive("period"))
        .orElseThrow(() -> sensor.error("period", complaint));
  }

  /** The model's own observation law for a matrix, with the sensor's error. */
  static ObservationModel observe(Section sensor, SensorContext context, LinearMap matrix) {
    return context.observe(matrix, noise(sensor, context, matrix.rows()));
  }

  /** The error covariance of a sensor with this many values. */
  public static Covariance noise(Section sensor, SensorContext context, int size) {
    if (ErrorLaws.read(sensor).filter(ErrorLaw::isCount).isPresent()) {
      sensor.forbid(
          List.of("variance", "error-variance", "error-deviation", "bias", "period"),
          "has no use for counts, whose mean is their whole law; remove it");
      // A placeholder that is not singular, since a count always has a density.
      return Covariance.isotropic(size, 1);
    }
    return sensor.has("variance") || sensor.has("formula") || context.defaultVariance().isEmpty()
        ? new ArrayKeys(sensor).variance("variance", size, PER_VALUE)
        : Covariance.isotropic(size, context.defaultVariance().getAsDouble());
  }
}
