package org.spindrift.method.ensemble;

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
              EnsembleOptions.MEMBERS,
              Key.required("localization", "a section with half-width"),
              StaticMembers.OPTIONAL),
          (method, context) -> new Letkf(EnsembleOptions.readLocal(method, context)));

  public Letkf(EnsembleOptions options) {
    super(options);
  }

  @Override
  Update update(Update.Input forecast) {
    return forecast.local((weights, tile) -> weights.squareRoot());
  }
}
