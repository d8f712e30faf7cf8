package org.spindrift.model.ocean;

import java.io.Serializable;

/**
 * A steady flow in m/s that is the same at all depths: a uniform drift, and a chequerboard of
 * eddies that are {@code size} m across.
 */
public record Currents(double east, double north, double eddies, double size)
    implements Serializable {
  double eastward(double x, double y) {
    return east - eddies * Math.sin(Math.PI * x / size) * Math.cos(Math.PI * y / size);
  }

  double northward(double x, double y) {
    return north + eddies * Math.cos(Math.PI * x / size) * Math.sin(Math.PI * y / size);
  }

  double maxSpeed() {
    return Math.hypot(east, north) + eddies;
  }
}
