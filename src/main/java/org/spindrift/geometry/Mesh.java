package org.spindrift.geometry;

import java.io.Serializable;
import java.util.stream.IntStream;

/**
 * Where the cells of a grid lie, in degrees. Cells count row by row.
 *
 * @param isRegular if so, there is a rising latitude for each row and a rising longitude for each
 *     column; if not, there is one of each for every cell, which is NaN off the Earth
 */
public record Mesh(
    int rows, int columns, boolean isRegular, double[] latitudes, double[] longitudes)
    implements Serializable {
  /** The precision of a longitude that was stored as a float, in degrees. */
  public static final double TOLERANCE = 3e-5;

  public int cells() {
    return rows * columns;
  }

  public double latitude(int cell) {
    return latitudes[isRegular ? cell / columns : cell];
  }

  public double longitude(int cell) {
    return longitudes[isRegular ? cell % columns : cell];
  }

  public boolean hasPosition(int cell) {
    return !Double.isNaN(latitude(cell) + longitude(cell));
  }

  /** Whether both have the same cells, to the precision of a float. */
  public boolean matches(Mesh other) {
    return rows == other.rows
        && columns == other.columns
        && isRegular == other.isRegular
        && agree(latitudes, other.latitudes)
        && agree(longitudes, other.longitudes);
  }

  private static boolean agree(double[] a, double[] b) {
    return IntStream.range(0, a.length)
        .allMatch(
            i -> Math.abs(a[i] - b[i]) <= TOLERANCE || (Double.isNaN(a[i]) && Double.isNaN(b[i])));
  }
}
