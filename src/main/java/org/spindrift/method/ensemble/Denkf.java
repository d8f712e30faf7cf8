package org.spindrift.method.ensemble;

import org.spindrift.method.Filter;
import org.spindrift.method.MethodContext;
import org.spindrift.method.ensemble.local.Localization;
import org.spindrift.settings.Kind;

/**
 * The deterministic EnKF (Sakov and Oke 2008a). The mean takes the Kalman update, and the anomalies
 * X take half the gain: X − ½KHX. Its analysis covariance exceeds Kalman's by ¼KHPHᵀKᵀ.
 */
public final class Denkf extends EnsembleKalmanFilter {
  public static final Kind<MethodContext, Filter<?>> KIND =
      new Kind<>(
          "denkf",
          "the deterministic ensemble Kalman filter, whose anomalies take half the gain",
          EnsembleOptions.keys(
              EnsembleOptions.MEMBERS, Localization.OPTIONAL, StaticMembers.OPTIONAL),
          (method, context) -> new Denkf(EnsembleOptions.read(method, context)));

  public Denkf(EnsembleOptions options) {
    super(options);
  }

  /**
   * Among the members the transform is ½(I + A⁻¹), with A = I + SᵀS. Locally it is the stochastic
   * update X + K(E − HX), with ½HX in place of the perturbations E.
   */
  @Override
  Update update(Update.Input forecast) {
    return isLocalised()
        ? forecast.local((weights, tile) -> weights.halfGain())
        : forecast.global(
            space ->
                space.byEigenvectors((pair, j) -> pair.vector()[j] * (1 + 1 / pair.value()) / 2));
  }
}
