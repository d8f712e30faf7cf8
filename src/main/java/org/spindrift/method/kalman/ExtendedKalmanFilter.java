package org.spindrift.method.kalman;

import java.util.Optional;
import org.spindrift.method.Filter;
import org.spindrift.method.MethodContext;
import org.spindrift.method.Problem;
import org.spindrift.settings.Kind;

/**
 * The extended Kalman filter (Jazwinski 1970): the Kalman recursion, with the model linearised
 * along the forecast and the sensors at its end.
 */
public final class ExtendedKalmanFilter extends KalmanFilter {
  public static final Kind<MethodContext, Filter<?>> KIND =
      kind("ekf", "the extended Kalman filter", ExtendedKalmanFilter::new);

  public ExtendedKalmanFilter(double inflation) {
    super(inflation);
  }

  @Override
  Optional<String> unlessLinear(Problem problem) {
    return Optional.empty();
  }
}
