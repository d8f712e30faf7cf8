package org.spindrift.experiment.read;

import java.util.List;
import org.spindrift.experiment.settings.Key;
import org.spindrift.experiment.settings.Kind;
import org.spindrift.experiment.settings.Section;
import org.spindrift.math.Covariance;
import org.spindrift.math.LinearMap;
import org.spindrift.math.Normal;
import org.spindrift.math.space.Geometry;
import org.spindrift.model.Affine;
import org.spindrift.model.Dynamics;
import org.spindrift.model.Growth;
import org.spindrift.model.Labels;
import org.spindrift.model.Lorenz63;
import org.spindrift.model.Lorenz96;
import org.spindrift.sensor.GaussianSensor;
import org.spindrift.sensor.Response;
import org.spindrift.sensor.VolatilitySensor;

/** Reads the literature's small test models. */
final class TextbookReader {
  static final Kind<Surroundings, Nature> LORENZ63 =
      new Kind<>(
          "lorenz63",
          "Lorenz's three-component convection model",
          Key.join(
              ModelKeys.FLOW,
              Key.of("sigma", "10", "Prandtl number"),
              Key.of("rho", "28", "Rayleigh number"),
              Key.optional("beta", "8/3", "aspect ratio"),
              Key.of("dt", "0.01", "integration step")),
          (model, around) ->
              ModelKeys.flow(
                      model,
                      new Lorenz63(
                          model.number("sigma"),
                          model.number("rho"),
                          model.has("beta") ? model.number("beta") : 8.0 / 3))
                  .withLabels(Labels.of("x", "y", "z")));

  static final Kind<Surroundings, Nature> LORENZ96 =
      new Kind<>(
          "lorenz96",
          "Lorenz's ring of coupled components",
          Key.join(
              ModelKeys.FLOW,
              Key.of("dimension", "40", "number of components, at least 4"),
              Key.of("forcing", "8", "F"),
              Key.of("dt", "0.05", "integration step")),
          (model, around) -> lorenz96(model));

  static final Kind<Surroundings, Nature> GROWTH =
      new Kind<>(
          "growth",
          "x' = x/2 + 25x/(1 + x^2) + 8 cos(1.2t), seen as x^2/20 with variance 0.5; prior N(0,"
              + " 1)",
          Key.join(ModelKeys.STEPPED_NOISE, ModelKeys.UNIT_STEP),
          (model, around) ->
              Nature.plain(ModelKeys.stepped(model, new Growth()))
                  .withSensor(
                      1,
                      (view, noise) ->
                          new GaussianSensor(view, new Response.Square(1.0 / 20), noise))
                  .withSensorVariance(0.5)
                  .withPrior(centred(1)));

  static final Kind<Surroundings, Nature> VOLATILITY =
      new Kind<>(
          "volatility",
          "x' = phi x + sigma e, seen as beta exp(x/2) n; stationary prior",
          List.of(
              Key.required("phi", "persistence"),
              Key.required("sigma", "deviation of a step's noise"),
              Key.of("beta", "1", "scale of the observations"),
              ModelKeys.UNIT_STEP),
          (model, around) -> volatility(model));

  private TextbookReader() {}

  private static Nature lorenz96(Section model) {
    int dimension = model.whole("dimension", 4, ModelKeys.MOST_COMPONENTS);
    return ModelKeys.flow(model, new Lorenz96(dimension, model.number("forcing")))
        .withGeometry(() -> Geometry.ring(dimension));
  }

  private static Nature volatility(Section model) {
    double phi = model.number("phi");
    double variance = Math.pow(model.atLeast("sigma", 0), 2);
    double beta = model.positive("beta");
    Dynamics decay = new Affine(LinearMap.identity(1).scaled(phi), new double[0]);
    Nature nature =
        Nature.plain(ModelKeys.withStepNoise(model, decay, variance))
            .withSensor(1, (view, noise) -> new VolatilitySensor(view, beta, noise))
            .withSensorVariance(1);
    return Math.abs(phi) < 1 ? nature.withPrior(centred(variance / (1 - phi * phi))) : nature;
  }

  private static Normal centred(double variance) {
    return new Normal(new double[1], Covariance.isotropic(1, variance));
  }
}
