package org.spindrift.experiment.read;

import java.util.List;
import org.spindrift.geometry.Geometry;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.linalg.LinearMap;
import org.spindrift.math.statistics.Normal;
import org.spindrift.model.Affine;
import org.spindrift.model.Dynamics;
import org.spindrift.model.Labels;
import org.spindrift.model.builtin.Growth;
import org.spindrift.model.builtin.Lorenz63;
import org.spindrift.model.builtin.Lorenz96;
import org.spindrift.observation.GaussianObservationModel;
import org.spindrift.observation.ObservationOperator;
import org.spindrift.observation.VolatilityObservationModel;
import org.spindrift.settings.Key;
import org.spindrift.settings.Kind;
import org.spindrift.settings.Section;

/** Reads the literature's small test models. */
final class TextbookReader {
  static final Kind<ReadingContext, ModelSetup> LORENZ63 =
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

  static final Kind<ReadingContext, ModelSetup> LORENZ96 =
      new Kind<>(
          "lorenz96",
          "Lorenz's ring of coupled components",
          Key.join(
              ModelKeys.FLOW,
              Key.of("dimension", "40", "number of components, at least 4"),
              Key.of("forcing", "8", "F"),
              Key.of("dt", "0.05", "integration step")),
          (model, around) -> lorenz96(model));

  static final Kind<ReadingContext, ModelSetup> GROWTH =
      new Kind<>(
          "growth",
          "x' = x/2 + 25x/(1 + x^2) + 8 cos(1.2t), seen as x^2/20 with variance 0.5; prior N(0,"
              + " 1)",
          Key.join(ModelKeys.STEPPED_NOISE, ModelKeys.UNIT_STEP),
          (model, around) ->
              ModelSetup.plain(ModelKeys.stepped(model, new Growth()))
                  .withSensor(
                      1,
                      (view, noise) ->
                          new GaussianObservationModel(
                              view, new ObservationOperator.Square(1.0 / 20), noise))
                  .withSensorVariance(0.5)
                  .withPrior(centred(1)));

  static final Kind<ReadingContext, ModelSetup> VOLATILITY =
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

  private static ModelSetup lorenz96(Section model) {
    int dimension = model.whole("dimension", 4, ModelKeys.MOST_COMPONENTS);
    return ModelKeys.flow(model, new Lorenz96(dimension, model.number("forcing")))
        .withGeometry(() -> Geometry.ring(dimension));
  }

  private static ModelSetup volatility(Section model) {
    double phi = model.number("phi");
    double variance = Math.pow(model.atLeast("sigma", 0), 2);
    double beta = model.positive("beta");
    Dynamics decay = new Affine(LinearMap.identity(1).scaled(phi), new double[0]);
    ModelSetup nature =
        ModelSetup.plain(ModelKeys.withStepNoise(model, decay, variance))
            .withSensor(1, (view, noise) -> new VolatilityObservationModel(view, beta, noise))
            .withSensorVariance(1);
    return Math.abs(phi) < 1 ? nature.withPrior(centred(variance / (1 - phi * phi))) : nature;
  }

  private static Normal centred(double variance) {
    return new Normal(new double[1], Covariance.isotropic(1, variance));
  }
}
