package org.spindrift.geometry;

import java.io.Serializable;

/**
 * The outline, of constant size, of a contiguous range of components. It has meaning only to the
 * {@link Geometry} that made it.
 */
public final class Region implements Serializable {
  private static final long serialVersionUID = 1L;

  private final BoundingBox[] boxes;

  Region(BoundingBox... boxes) {
    this.boxes = boxes;
  }

  /** Whether the test holds for some box of each region. An empty region has no box. */
  boolean anyPair(Region other, BoxTest test) {
    for (BoundingBox mine : boxes) {
      for (BoundingBox theirs : other.boxes) {
        if (test.holds(mine, theirs)) {
          return true;
        }
      }
    }
    return false;
  }

  @FunctionalInterface
  interface BoxTest {
    boolean holds(BoundingBox a, BoundingBox b);
  }
}
