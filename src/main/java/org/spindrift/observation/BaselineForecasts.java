package org.spindrift.observation;

import java.io.Serializable;

/**
 * Forecasts of all of a sensor's values from its earlier ones, without a model. A method's forecast
 * is scored beside them.
 */
public interface BaselineForecasts extends Serializable {
  /** Whether forecasts for this time are scored. The other methods serve only such times. */
  boolean isScored(double time);

  /** The forecast that nothing changes. */
  double[] persistence(double time);

  /** The forecast that the whole field goes on moving at one velocity. */
  double[] uniformShift(double time);
}
