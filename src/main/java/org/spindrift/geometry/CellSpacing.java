package org.spindrift.geometry;

import java.util.stream.IntStream;
import org.spindrift.math.random.RandomField;

/** The distances between neighbouring cells of a grid, over which the Earth is taken as flat. */
public record CellSpacing(Mesh mesh) {
  private static final double KM_PER_DEGREE = Sphere.RADIUS * Math.PI / 180;
  private static final double METRES_PER_DEGREE = 1000 * Sphere.RADIUS * Math.PI / 180;

  /** The mean km from row to row; 1 if there is only one. */
  public double height() {
    return mean(mesh.columns());
  }

  /** The mean km from column to column; 1 if there is only one. */
  public double width() {
    return mean(1);
  }

  /** The km between the first two cells of a row. */
  public double width(int row) {
    return km(row * mesh.columns(), row * mesh.columns() + 1);
  }

  /** The metres east and north from one row to the next, at a cell. */
  public double[] rowStep(int cell) {
    return step(cell, mesh.columns(), mesh.rows());
  }

  /** The metres east and north from one column to the next, at a cell. */
  public double[] columnStep(int cell) {
    return step(cell, 1, mesh.columns());
  }

  private double mean(int stride) {
    return IntStream.range(0, mesh.cells() - stride)
        .filter(cell -> stride == mesh.columns() || (cell + 1) % mesh.columns() != 0)
        .mapToDouble(cell -> km(cell, cell + stride))
        .filter(km -> km > 0)
        .average()
        .orElse(1);
  }

  private double km(int from, int to) {
    return KM_PER_DEGREE * Math.hypot(north(from, to), east(from, to) * cosLatitude(from));
  }

  private double[] step(int cell, int stride, int count) {
    int index = cell / stride % count;
    int from = index > 0 && mesh.hasPosition(cell - stride) ? cell - stride : cell;
    int to = index < count - 1 && mesh.hasPosition(cell + stride) ? cell + stride : cell;
    double metres = METRES_PER_DEGREE * stride / (to - from);
    return new double[] {metres * east(from, to) * cosLatitude(cell), metres * north(from, to)};
  }

  private double north(int from, int to) {
    return mesh.latitude(to) - mesh.latitude(from);
  }

  private double east(int from, int to) {
    return Math.IEEEremainder(mesh.longitude(to) - mesh.longitude(from), 360);
  }

  private double cosLatitude(int cell) {
    return Math.cos(Math.toRadians(mesh.latitude(cell)));
  }

  /** A smooth random field on this grid, with a correlation length in km. */
  public RandomField randomField(double km) {
    return new RandomField(mesh.rows(), mesh.columns(), km / height(), km / width());
  }
}
