package org.spindrift.experiment;

import java.io.Serializable;

/**
 * The cycles that are predicted past the last observation.
 *
 * @param micros the length of {@code interval} where times are dates
 */
public record Horizon(int cycles, double interval, double micros) implements Serializable {
  public static final Horizon NONE = new Horizon(0, 0, 0);
}
