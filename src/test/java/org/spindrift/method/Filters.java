package org.spindrift.method;

import org.spindrift.method.ensemble.EnsembleKalmanFilter;
import org.spindrift.method.ensemble.EnsembleOptions;
import org.spindrift.method.ensemble.Etkf;
import org.spindrift.method.ensemble.Inflation;
import org.spindrift.method.ensemble.Letkf;
import org.spindrift.method.ensemble.StochasticEnkf;
import org.spindrift.method.ensemble.local.Localization;

/** Ensemble filters with few arguments. */
public final class Filters {
  private Filters() {}

  /** In blocks of members. */
  public static StochasticEnkf enkf(
      int members, StochasticEnkf.Perturbations perturbations, double inflation) {
    return enkf(members, perturbations, inflation, Lag.NONE);
  }

  public static StochasticEnkf enkf(
      int members, StochasticEnkf.Perturbations perturbations, double inflation, Lag lag) {
    return new StochasticEnkf(
        new EnsembleOptions(members, null, Inflation.fixed(inflation), lag), perturbations, false);
  }

  /** The stochastic EnKF on tiles, or else the ETKF or the LETKF. */
  public static EnsembleKalmanFilter tiled(
      int members, boolean perturbs, Localization localization, Inflation inflation, Lag lag) {
    EnsembleOptions options = new EnsembleOptions(members, localization, inflation, lag);
    if (perturbs) {
      return new StochasticEnkf(options, StochasticEnkf.Perturbations.EXACT, true);
    }
    return localization == null ? new Etkf(options) : new Letkf(options);
  }
}
