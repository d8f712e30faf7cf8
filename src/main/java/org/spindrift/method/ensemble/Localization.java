package org.spindrift.method.ensemble;

import java.io.Serializable;
import java.util.stream.IntStream;
import org.spindrift.geometry.Geometry;

/** Observations weigh by the Gaspari-Cohn function of their distance, and not at all from 2c on. */
public record Localization(Geometry geometry, double halfWidth) implements Serializable {
  /** How many components lie within reach of the middle one. */
  public double reach() {
    int middle = geometry.size() / 2;
    return (double)
        IntStream.range(0, geometry.size())
            .filter(other -> geometry.distance(middle, other) < 2 * halfWidth)
            .count();
  }
}
