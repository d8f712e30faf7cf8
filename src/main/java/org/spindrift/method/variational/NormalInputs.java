package org.spindrift.method.variational;

import java.util.ArrayList;
import java.util.List;
import org.spindrift.math.statistics.Moments;
import org.spindrift.math.statistics.Normal;
import org.spindrift.method.Cycle;
import org.spindrift.method.kalman.KalmanFilter;
import org.spindrift.observation.ObservationModel;
import org.spindrift.observation.Observations;

/**
 * A window's observations in their {@linkplain Observations#asNormal normal form}. The cost has a
 * minimum for each choice of the angles' turns, and a background may be far from the counts. So an
 * extended Kalman filter goes through the window first, and its forecasts settle both.
 */
final class NormalInputs {
  private NormalInputs() {}

  /** An h(x) that has a cut is unwrapped about its observed value, which needs no forecast. */
  static boolean needFilter(ObservationModel model) {
    return model.hasCounts() || !model.angles().withCuts().equals(model.angles());
  }

  static List<Cycle.Input> of(Normal background, List<Cycle.Input> cycles) {
    boolean filters = cycles.stream().anyMatch(each -> needFilter(each.observations().model()));
    List<Cycle.Input> inputs = new ArrayList<>();
    Normal belief = background;
    for (Cycle.Input cycle : cycles) {
      Observations batch = cycle.observations();
      if (filters) {
        belief = KalmanFilter.forecast(belief, cycle.transition());
        batch = KalmanFilter.asNormal(belief, batch);
        belief = KalmanFilter.update(belief, batch).analysis();
      }
      inputs.add(
          new Cycle.Input(cycle.transition(), batch.asNormal(own -> Moments.point(own.values()))));
    }
    return inputs;
  }
}
