package org.spindrift.geometry;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.spindrift.math.kernel.Vectors;

/**
 * The components of a gridded state on the Earth. Positions and distances have the bits of {@link
 * Geometry#sphere}, but nothing is held for each component.
 */
public final class GridGeometry implements Geometry {
  /** For what does not depend on the points. */
  private static final Sphere EARTH = Sphere.of(new double[1], new double[1]);

  private final GridLayout layout;
  private transient @Nullable Tables tables;
  private transient @Nullable CornerSearch cornerSearch;

  /** Functions of each of the mesh's latitudes and longitudes, and each level's depth. */
  private record Tables(
      double[] fromAxis, double[] heights, double[] cosines, double[] sines, double[] depths) {}

  GridGeometry(GridLayout layout) {
    this.layout = layout;
  }

  public GridLayout layout() {
    return layout;
  }

  /** Threads may each build their own, since a record's fields are final. */
  private Tables tables() {
    Tables known = tables;
    if (known == null) {
      Mesh mesh = layout.mesh();
      known =
          new Tables(
              Arrays.stream(mesh.latitudes()).map(Sphere::fromAxis).toArray(),
              Arrays.stream(mesh.latitudes()).map(Sphere::height).toArray(),
              Arrays.stream(mesh.longitudes()).map(Sphere::radians).map(StrictMath::cos).toArray(),
              Arrays.stream(mesh.longitudes()).map(Sphere::radians).map(StrictMath::sin).toArray(),
              layout.levels().depths());
      tables = known;
    }
    return known;
  }

  /** One for all the fields. */
  synchronized CornerSearch cornerSearch() {
    if (cornerSearch == null) {
      Mesh mesh = layout.mesh();
      cornerSearch =
          mesh.isRegular()
              ? CornerSearch.lattice(
                  new LatticeAxis(mesh.latitudes(), 0, Mesh.TOLERANCE),
                  new LatticeAxis(mesh.longitudes(), 360, Mesh.TOLERANCE))
              : new CurvilinearSearch(layout);
    }
    return cornerSearch;
  }

  @Override
  public int size() {
    return layout.size();
  }

  @Override
  public int axes() {
    return 3;
  }

  @Override
  public double coordinate(int component, int axis) {
    return cellCoordinate(layout.cell(component), axis);
  }

  /** A coordinate of any cell of the mesh, masked or not. */
  public double cellCoordinate(int cell, int axis) {
    Tables known = tables();
    Mesh mesh = layout.mesh();
    int row = mesh.isRegular() ? cell / mesh.columns() : cell;
    int column = mesh.isRegular() ? cell - row * mesh.columns() : cell;
    return axis == 2
        ? known.heights[row]
        : known.fromAxis[row] * (axis == 0 ? known.cosines : known.sines)[column];
  }

  public double[] cellPosition(int cell) {
    return new double[] {cellCoordinate(cell, 0), cellCoordinate(cell, 1), cellCoordinate(cell, 2)};
  }

  @Override
  public double[] position(int component) {
    return cellPosition(layout.cell(component));
  }

  /** See {@link Levels#depths}. */
  @Override
  public double level(int component) {
    return tables().depths[layout.level(component)];
  }

  @Override
  public double[] point(double latitude, double longitude) {
    return EARTH.point(latitude, longitude);
  }

  @Override
  public double distance(double[] point, double[] others, int offset) {
    return EARTH.distance(point, others, offset);
  }

  @Override
  public double[] centre(int[] components, double[] weights) {
    return Sphere.onSurface(Geometry.super.centre(components, weights));
  }

  @Override
  public boolean mayReach(Region a, Region b, double radius) {
    return EARTH.mayReach(a, b, radius);
  }

  @Override
  public Region region(int from, int to) {
    if (from == to) {
      return new Region(List.of());
    }
    double[] low = Vectors.filled(3, Double.POSITIVE_INFINITY);
    double[] high = Vectors.filled(3, Double.NEGATIVE_INFINITY);
    int last = layout.cell(to - 1);
    for (int cell = layout.cell(from); cell <= last; cell++) {
      if (layout.columnStart(cell) < layout.columnStart(cell + 1)) {
        for (int axis = 0; axis < 3; axis++) {
          double x = cellCoordinate(cell, axis);
          low[axis] = Math.min(low[axis], x);
          high[axis] = Math.max(high[axis], x);
        }
      }
    }
    return new Region(List.of(new Region.Box(low, high)));
  }
}
