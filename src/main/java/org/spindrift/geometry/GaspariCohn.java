package org.spindrift.geometry;

/** The compactly supported correlation function of Gaspari and Cohn (1999, eq. 4.10). */
public final class GaspariCohn {
  private GaspariCohn() {}

  /**
   * Falls from 1 at distance 0 through 5/24 at the half-width to 0 at twice the half-width and
   * beyond. The half-width must be positive, and may be infinite.
   */
  public static double weight(double distance, double halfWidth) {
    double z = Math.abs(distance) / halfWidth;
    if (z >= 2) {
      return 0;
    }
    if (z <= 1) {
      return 1 + z * z * (-5. / 3 + z * (5. / 8 + z * (0.5 - z / 4)));
    }
    // Expanded, this piece cancels to rounding noise of either sign near its fourfold root at 2.
    double square = (2 - z) * (2 - z);
    return square * square * (z * (z + 2) - 0.5) / (12 * z);
  }
}
