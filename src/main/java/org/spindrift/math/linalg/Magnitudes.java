package org.spindrift.math.linalg;

/** The size of a sum before its terms cancel, which is what its rounding error is a share of. */
public final class Magnitudes {
  private Magnitudes() {}

  /** |A||x|, with absolute values taken entry by entry. */
  public static double[] through(LinearMap map, double[] vector) {
    double[] sizes = new double[map.rows()];
    for (int row = 0; row < sizes.length; row++) {
      for (int k = map.start(row); k < map.start(row + 1); k++) {
        sizes[row] += Math.abs(map.value(k) * vector[map.column(k)]);
      }
    }
    return sizes;
  }
}
