package org.spindrift.model;

import java.io.Serializable;
import org.spindrift.math.linalg.Covariance;

/**
 * The noise of a model.
 *
 * @param variance what is injected over {@code interval} of time
 * @param at whether it comes a little at each step, or all at once at each observation
 */
public record ModelNoise(Covariance variance, double interval, At at) implements Serializable {
  /** When noise is injected. */
  public enum At {
    STEP,
    OBSERVATION
  }

  public Covariance over(double time) {
    return variance.times(time / interval);
  }
}
