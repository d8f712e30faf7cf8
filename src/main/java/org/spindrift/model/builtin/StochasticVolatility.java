package org.spindrift.model.builtin;

import java.util.List;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.linalg.LinearMap;
import org.spindrift.math.statistics.Normal;
import org.spindrift.model.Affine;
import org.spindrift.model.Dynamics;
import org.spindrift.model.ModelContext;
import org.spindrift.model.ModelKeys;
import org.spindrift.model.ModelSetup;
import org.spindrift.observation.VolatilityObservationModel;
import org.spindrift.settings.Key;
import org.spindrift.settings.Kind;
import org.spindrift.settings.Section;

/** The stochastic volatility model: the log-variance of the observations is an AR(1) process. */
public final class StochasticVolatility {
  public static final Kind<ModelContext, ModelSetup> KIND =
      new Kind<>(
          "volatility",
          "x' = phi x + sigma e, seen as beta exp(x/2) n; stationary prior",
          List.of(
              Key.required("phi", "persistence"),
              Key.required("sigma", "standard deviation of a step's noise"),
              Key.of("beta", "1", "scale of the observations"),
              ModelKeys.UNIT_STEP),
          StochasticVolatility::read);

  private StochasticVolatility() {}

  private static ModelSetup read(Section model, ModelContext context) {
    double phi = model.number("phi");
    double variance = Math.pow(model.atLeast("sigma", 0), 2);
    double beta = model.positive("beta");
    Dynamics decay = new Affine(LinearMap.identity(1).scaled(phi), new double[0]);
    ModelSetup setup =
        ModelKeys.withStepNoise(model, decay, variance)
            .withSensor(1, (h, noise) -> new VolatilityObservationModel(h, beta, noise), 1);
    if (Math.abs(phi) >= 1) {
      return setup;
    }
    return setup.withPrior(
        new Normal(new double[1], Covariance.isotropic(1, variance / (1 - phi * phi))));
  }
}
