package org.spindrift.geometry;

/** Finds the components from which one field is interpolated linearly at a point. */
public interface Interpolator {

  /** Where a point lies. */
  enum Outcome {
    INSIDE,
    OUTSIDE,
    /** In a masked cell, or below the floor. */
    LAND
  }

  /**
   * Fills the stencil, if the point is inside.
   *
   * @param first the latitude in degrees, or x
   * @param second the longitude in degrees on any turn, or y; ignored on a line
   * @param depth in the levels' unit; NaN for the surface
   */
  Outcome locate(double first, double second, double depth, Stencil stencil);

  /** False if the field has no levels, so that a point's depth is ignored. */
  default boolean hasDepth() {
    return false;
  }
}
