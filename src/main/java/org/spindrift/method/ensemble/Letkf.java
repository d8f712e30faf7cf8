package org.spindrift.method.ensemble;

import static java.util.Objects.requireNonNull;

import org.spindrift.method.Filter;
import org.spindrift.method.MethodContext;
import org.spindrift.settings.Key;
import org.spindrift.settings.Kind;

/**
 * The local ensemble transform Kalman filter (Hunt et al. 2007). Each component has the ETKF's
 * weights for the observations near it: A⁻¹Sᵀd for the mean and A^−½ for the anomalies, where A = I
 * + SᵀS. {@link LetkfWeights} solves for many components at once.
 */
public final class Letkf extends EnsembleKalmanFilter {
  public static final Kind<MethodContext, Filter<?>> KIND =
      new Kind<>(
          "letkf",
          "the local ensemble transform Kalman filter",
          EnsembleOptions.keys(
              EnsembleOptions.MEMBERS, Key.required("localization", "a section with half-width")),
          (method, context) ->
              new Letkf(EnsembleOptions.read(method, context), Localization.read(method, context)));

  private final Localization localization;

  private Letkf(EnsembleOptions options, Localization localization) {
    super(options);
    this.localization = localization;
  }

  /** The options must have a localisation. */
  public Letkf(EnsembleOptions options) {
    this(options, requireNonNull(options.localization()));
  }

  @Override
  Update update(Update.Input forecast) {
    return forecast.local(
        localization,
        (solver, domain) ->
            solver.squareRoot(
                domain.from(), domain.to(), domain.anomalies(), domain.observations()));
  }
}
