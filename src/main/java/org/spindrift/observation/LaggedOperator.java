package org.spindrift.observation;

import org.spindrift.settings.Section;

/**
 * An operator that predicts a sensor's values from the state and from the sensor's own earlier
 * values. It is made without them, and given them once the observations have been read.
 */
public interface LaggedOperator extends TimeDependentOperator {
  /**
   * What one sensor has measured, at the times when it has any value.
   *
   * @param fileTimes the same times, in the form that {@link TimeRange} compares
   * @param values a row for each time, with NaN for what is missing or withheld
   */
  record CheckpointHistory(double[] times, boolean isDated, long[] fileTimes, double[][] values) {}

  LaggedOperator withHistory(Section sensor, CheckpointHistory history);

  /** Whether the history has what is needed to predict this one of the sensor's values. */
  boolean canPredict(double time, int index);

  BaselineForecasts baselines();
}
