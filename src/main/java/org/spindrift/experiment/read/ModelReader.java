package org.spindrift.experiment.read;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.spindrift.experiment.settings.Arrangements;
import org.spindrift.experiment.settings.Key;
import org.spindrift.experiment.settings.Kind;
import org.spindrift.experiment.settings.Section;
import org.spindrift.math.Covariance;
import org.spindrift.math.LinearMap;
import org.spindrift.math.Normal;
import org.spindrift.math.space.Geometry;
import org.spindrift.model.Affine;
import org.spindrift.model.Dynamics;
import org.spindrift.model.Flow;
import org.spindrift.model.Growth;
import org.spindrift.model.Integrator;
import org.spindrift.model.Labels;
import org.spindrift.model.Lorenz63;
import org.spindrift.model.Lorenz96;
import org.spindrift.model.Model;
import org.spindrift.model.ModelNoise;
import org.spindrift.model.SteppedModel;
import org.spindrift.model.VectorField;
import org.spindrift.sensor.GaussianSensor;
import org.spindrift.sensor.Response;
import org.spindrift.sensor.VolatilitySensor;

/** The values of model.type, and the keys that several of them share. */
final class ModelReader {
  static final String PER_COMPONENT = "one for each component of the model";
  static final int MOST_COMPONENTS = 100_000_000;

  static final Key NOISE_AT =
      Key.of("noise-at", "step", "step, or all at once at each observation");
  static final Key NOISE = Key.of("noise", "0", "variance injected per noise-interval");
  static final List<Key> STEPPED_NOISE =
      List.of(
          NOISE, Key.optional("noise-interval", "dt", "the time that noise refers to"), NOISE_AT);
  static final List<Key> FLOW =
      Key.join(STEPPED_NOISE, Key.of("integrator", "rk4", "euler or rk4"), GeometryReader.KEY);
  static final Key UNIT_STEP = Key.of("dt", "1", "the time that one step takes");
  static final Key DIMENSION =
      Key.optional("dimension", "from the lists", "number of components; 1 if nothing is a list");

  private ModelReader() {}

  private static List<Kind<Surroundings, Nature>> builtIn() {
    return List.of(
        new Kind<>(
            "lorenz63",
            "Lorenz's three-component convection model",
            Key.join(
                FLOW,
                Key.of("sigma", "10", "Prandtl number"),
                Key.of("rho", "28", "Rayleigh number"),
                Key.optional("beta", "8/3", "aspect ratio"),
                Key.of("dt", "0.01", "integration step")),
            (model, around) ->
                flow(
                        model,
                        new Lorenz63(
                            model.number("sigma"),
                            model.number("rho"),
                            model.has("beta") ? model.number("beta") : 8.0 / 3))
                    .withLabels(Labels.of("x", "y", "z"))),
        new Kind<>(
            "lorenz96",
            "Lorenz's ring of coupled components",
            Key.join(
                FLOW,
                Key.of("dimension", "40", "number of components, at least 4"),
                Key.of("forcing", "8", "F"),
                Key.of("dt", "0.05", "integration step")),
            (model, around) -> lorenz96(model)),
        LinearReader.STEPPED,
        LinearReader.CONTINUOUS,
        new Kind<>(
            "growth",
            "x' = x/2 + 25x/(1 + x^2) + 8 cos(1.2t), seen as x^2/20 with variance 0.5; prior N(0,"
                + " 1)",
            Key.join(STEPPED_NOISE, UNIT_STEP),
            (model, around) ->
                Nature.plain(stepped(model, new Growth()))
                    .withSensor(
                        1,
                        (view, noise) ->
                            new GaussianSensor(view, new Response.Square(1.0 / 20), noise))
                    .withSensorVariance(0.5)
                    .withPrior(centred(1))),
        new Kind<>(
            "volatility",
            "x' = phi x + sigma e, seen as beta exp(x/2) n; stationary prior",
            List.of(
                Key.required("phi", "persistence"),
                Key.required("sigma", "deviation of a step's noise"),
                Key.of("beta", "1", "scale of the observations"),
                UNIT_STEP),
            (model, around) -> volatility(model)));
  }

  /** Every value of model.type. */
  static List<Kind<Surroundings, Nature>> kinds() {
    List<Kind<Surroundings, Nature>> kinds = new ArrayList<>(builtIn());
    kinds.add(FormulaReader.KIND);
    kinds.add(PluginReader.JAVA);
    kinds.add(PatternReader.stirred(PluginReader.EXTERNAL));
    kinds.add(PatternReader.stirred(OceanReader.KIND));
    kinds.add(PatternReader.stirred(VelocityReader.KIND));
    kinds.add(ChainReader.KIND);
    return kinds.stream().map(ModelReader::withComponents).toList();
  }

  private static Kind<Surroundings, Nature> withComponents(Kind<Surroundings, Nature> kind) {
    return new Kind<>(
        kind.name(),
        kind.meaning(),
        Stream.concat(kind.keys().stream(), ComponentReader.KEYS.stream()).toList(),
        (model, around) -> ComponentReader.read(model, kind.reader().apply(model, around)));
  }

  static Nature read(Section model, Surroundings around) {
    return Kind.read(kinds(), model, around);
  }

  private static Nature lorenz96(Section model) {
    int dimension = model.whole("dimension", 4, MOST_COMPONENTS);
    return flow(model, new Lorenz96(dimension, model.number("forcing")))
        .withGeometry(() -> Geometry.ring(dimension));
  }

  static Nature flow(Section model, VectorField field) {
    return Nature.plain(
        stepped(
            model,
            new Flow(field, model.choice("integrator", Integrator.class), model.positive("dt"))));
  }

  static Model stepped(Section model, Dynamics dynamics) {
    return stepped(model, dynamics, model.positive("dt"));
  }

  static Model stepped(Section model, Dynamics dynamics, double dt) {
    double interval = model.has("noise-interval") ? model.positive("noise-interval") : dt;
    return new SteppedModel(dynamics, dt, noise(model, dynamics.dimension(), interval));
  }

  static ModelNoise noise(Section model, int dimension, double interval) {
    return new ModelNoise(
        new Arrangements(model).variance("noise", dimension, PER_COMPONENT),
        interval,
        model.choice("noise-at", ModelNoise.At.class));
  }

  private static Nature volatility(Section model) {
    double phi = model.number("phi");
    double variance = Math.pow(model.atLeast("sigma", 0), 2);
    double beta = model.positive("beta");
    double dt = model.positive("dt");
    Nature nature =
        Nature.plain(
                new SteppedModel(
                    new Affine(LinearMap.identity(1).scaled(phi), new double[0]),
                    dt,
                    new ModelNoise(Covariance.isotropic(1, variance), dt, ModelNoise.At.STEP)))
            .withSensor(1, (view, noise) -> new VolatilitySensor(view, beta, noise))
            .withSensorVariance(1);
    return Math.abs(phi) < 1 ? nature.withPrior(centred(variance / (1 - phi * phi))) : nature;
  }

  private static Normal centred(double variance) {
    return new Normal(new double[1], Covariance.isotropic(1, variance));
  }
}
