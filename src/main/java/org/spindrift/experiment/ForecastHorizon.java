package org.spindrift.experiment;

import java.io.Serializable;

/**
 * The cycles that are predicted past the last observation.
 *
 * @param micros the length of {@code interval} where times are dates
 */
public record ForecastHorizon(int cycles, double interval, double micros) implements Serializable {
  public static final ForecastHorizon NONE = new ForecastHorizon(0, 0, 0);
}
