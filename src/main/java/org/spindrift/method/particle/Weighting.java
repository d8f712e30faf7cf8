package org.spindrift.method.particle;

import org.spindrift.math.kernel.Vectors;
import org.spindrift.method.LostMembers;
import org.spindrift.method.NonFiniteMembers;
import org.spindrift.observation.Observations;

/** Weights particles by observations. One for which a sensor has no value gets no weight. */
final class Weighting {
  private Weighting() {}

  /**
   * Adds each particle's log-density to {@code logs}.
   *
   * @param before the weights so far; a particle that has none is not counted as lost again
   */
  static LostMembers addLogDensity(
      Observations observations, double[][] states, double[] logs, double[] before) {
    observations.addLogDensity(states, logs);
    if (Double.isFinite(Vectors.sum(logs))) {
      return LostMembers.NONE;
    }
    for (int j = 0; j < logs.length; j++) {
      logs[j] = Double.isNaN(logs[j]) && before[j] >= 0 ? Double.NEGATIVE_INFINITY : logs[j];
    }
    return observations
        .model()
        .asNormal()
        .map(sensor -> NonFiniteMembers.in(sensor.predict(states), before))
        .map(undefined -> LostMembers.toSensors(undefined, observations))
        .orElse(LostMembers.NONE);
  }

  /** For equally likely particles. */
  static LostMembers addLogDensity(Observations observations, double[][] states, double[] logs) {
    return addLogDensity(observations, states, logs, Vectors.ones(logs.length));
  }
}
