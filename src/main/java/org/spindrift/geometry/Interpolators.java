package org.spindrift.geometry;

import org.spindrift.settings.InputException;

/** Makes the interpolator of any geometry. Each may serve many threads, with a stencil for each. */
public final class Interpolators {
  private Interpolators() {}

  /**
   * For one field. Building it may take time in proportion to the cells.
   *
   * @param field the index in {@link GridLayout#fields}; ignored unless the geometry is a grid
   * @throws InputException if the components are not the nodes of a lattice
   */
  public static Interpolator of(Geometry geometry, int field) {
    if (geometry instanceof GridGeometry grid && grid.layout().mesh().isRegular()) {
      Mesh mesh = grid.layout().mesh();
      return new GridInterpolator(
          grid.layout(), field, lattice(mesh.latitudes(), mesh.longitudes()));
    }
    throw new InputException("model.geometry is not a regular grid, so it cannot be interpolated");
  }

  private static CornerSearch lattice(double[] latitudes, double[] longitudes) {
    return CornerSearch.lattice(
        new LatticeAxis(latitudes, 0, Mesh.TOLERANCE),
        new LatticeAxis(longitudes, 360, Mesh.TOLERANCE));
  }
}
