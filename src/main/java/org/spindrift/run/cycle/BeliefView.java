package org.spindrift.run.cycle;

import org.spindrift.math.statistics.Moments;
import org.spindrift.method.Estimate;
import org.spindrift.method.Filter;
import org.spindrift.observation.Observations;

/** A belief with the filter that can read it. */
public record BeliefView<B>(Filter<B> filter, B belief) {
  public Estimate estimate() {
    return filter.estimate(belief);
  }

  public Moments predict(Observations observations) {
    return filter.predict(belief, observations);
  }
}
