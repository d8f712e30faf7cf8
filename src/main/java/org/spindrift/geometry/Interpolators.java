package org.spindrift.geometry;

/** Makes the interpolator of any geometry. Each may serve many threads, with a stencil for each. */
public final class Interpolators {
  private Interpolators() {}

  /**
   * For one field. Building it may take time in proportion to the cells.
   *
   * @param field the index in {@link GridLayout#fields}; ignored unless the geometry is a grid
   * @throws org.spindrift.settings.InputException if the components are not the nodes of a lattice
   */
  public static Interpolator of(Geometry geometry, int field) {
    if (geometry instanceof GridGeometry grid) {
      return new GridInterpolator(grid.layout(), field, grid.cornerSearch());
    }
    if (geometry instanceof RegularLine line) {
      return LatticeInterpolator.of(line);
    }
    if (geometry instanceof RegularPlane plane) {
      return LatticeInterpolator.of(plane);
    }
    return geometry instanceof Sphere sphere
        ? LatticeInterpolator.of(sphere)
        : LatticeInterpolator.of((ScatteredPoints) geometry);
  }
}
