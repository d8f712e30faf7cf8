package org.spindrift.experiment.read;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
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
import org.spindrift.model.LinearSde;
import org.spindrift.model.Lorenz63;
import org.spindrift.model.Lorenz96;
import org.spindrift.model.Model;
import org.spindrift.model.ModelNoise;
import org.spindrift.model.SteppedModel;
import org.spindrift.model.VectorField;
import org.spindrift.sensor.GaussianSensor;
import org.spindrift.sensor.Response;
import org.spindrift.sensor.VolatilitySensor;

/**
 * The values of model.type. A reader is given the prior's section, whose lists may tell the
 * dimension.
 */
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
  static final Key OFFSET = Key.of("offset", "0", "b: a number or a list");
  static final Key DIMENSION =
      Key.optional("dimension", "from the lists", "number of components; 1 if nothing is a list");

  static final List<Kind<Section, Nature>> KINDS =
      List.of(
          new Kind<>(
              "lorenz63",
              "Lorenz's three-component convection model",
              Key.join(
                  FLOW,
                  Key.of("sigma", "10", "Prandtl number"),
                  Key.of("rho", "28", "Rayleigh number"),
                  Key.optional("beta", "8/3", "aspect ratio"),
                  Key.of("dt", "0.01", "integration step")),
              (model, prior) ->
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
              (model, prior) -> lorenz96(model)),
          new Kind<>(
              "linear",
              "x' = F x + b",
              Key.join(
                  STEPPED_NOISE,
                  Key.of("transition", "1", "F: a number, a diagonal or rows"),
                  Key.of("coupling", "0", "added to F on both sides of its diagonal"),
                  OFFSET,
                  DIMENSION,
                  UNIT_STEP,
                  GeometryReader.KEY),
              (model, prior) -> Nature.plain(stepped(model, affine(model, "transition", prior)))),
          new Kind<>(
              "linear-sde",
              "dx = (A x + b) dt + dw, solved exactly over any gap",
              List.of(
                  Key.of("drift", "0", "A: a number, a diagonal or rows"),
                  OFFSET,
                  DIMENSION,
                  NOISE,
                  Key.of("noise-interval", "1", "the time that noise refers to"),
                  NOISE_AT,
                  GeometryReader.KEY),
              ModelReader::linearSde),
          new Kind<>(
              "growth",
              "x' = x/2 + 25x/(1 + x^2) + 8 cos(1.2t), seen as x^2/20 with variance 0.5; prior N(0,"
                  + " 1)",
              Key.join(STEPPED_NOISE, UNIT_STEP),
              (model, prior) ->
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
              (model, prior) -> volatility(model)));

  private ModelReader() {}

  /** Every value of model.type. */
  static List<Kind<Surroundings, Nature>> kinds() {
    List<Kind<Surroundings, Nature>> kinds = new ArrayList<>();
    for (Kind<Section, Nature> kind : KINDS) {
      kinds.add(
          new Kind<>(
              kind.name(),
              kind.meaning(),
              kind.keys(),
              (model, around) -> kind.reader().apply(model, around.prior())));
    }
    kinds.add(ChainReader.KIND);
    return kinds;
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
    double dt = model.positive("dt");
    double interval = model.has("noise-interval") ? model.positive("noise-interval") : dt;
    return new SteppedModel(dynamics, dt, noise(model, dynamics.dimension(), interval));
  }

  static ModelNoise noise(Section model, int dimension, double interval) {
    return new ModelNoise(
        new Arrangements(model).variance("noise", dimension, PER_COMPONENT),
        interval,
        model.choice("noise-at", ModelNoise.At.class));
  }

  private static Nature linearSde(Section model, Section prior) {
    Affine drift = affine(model, "drift", prior);
    return Nature.plain(
        new LinearSde(drift, noise(model, drift.dimension(), model.positive("noise-interval"))));
  }

  private static Affine affine(Section model, String matrix, Section prior) {
    Arrangements own = new Arrangements(model);
    Arrangements start = new Arrangements(prior);
    int dimension =
        model.has("dimension")
            ? model.whole("dimension", 1, MOST_COMPONENTS)
            : IntStream.of(
                    own.length(matrix),
                    own.length("offset"),
                    own.length("noise"),
                    start.length("mean"),
                    start.length("variance"))
                .filter(length -> length > 0)
                .findFirst()
                .orElse(1);
    return new Affine(
        model.has("coupling")
            ? own.square(matrix, dimension, PER_COMPONENT).plusNeighbours(model.number("coupling"))
            : own.square(matrix, dimension, PER_COMPONENT),
        model.has("offset") ? own.vector("offset", dimension, PER_COMPONENT) : new double[0]);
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
