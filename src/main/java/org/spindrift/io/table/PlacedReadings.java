package org.spindrift.io.table;

/**
 * The rows of one file, each with one value and a place.
 *
 * @param coordinates latitude and longitude, or x and y, and then depth: each by row, with NaN for
 *     what is missing, or empty if no column gives it
 * @param labels a hash of each row's profile or track; empty if none was asked for
 * @param depthUnit empty if the file states none
 */
public record PlacedReadings(
    Readings readings, double[][] coordinates, long[] labels, String depthUnit) {
  public static final int AXES = 3;

  /** Chains a 64-bit hash, by the SplitMix64 mixer. */
  public static long hash(long before, long bits) {
    long z = (before ^ bits) + 0x9e3779b97f4a7c15L;
    z = (z ^ (z >>> 30)) * 0xbf58476d1ce4e5b9L;
    z = (z ^ (z >>> 27)) * 0x94d049bb133111ebL;
    return z ^ (z >>> 31);
  }

  /** Both zeros hash alike. */
  public static long hashNumber(long before, double number) {
    return hash(before, Double.doubleToLongBits(number + 0.0));
  }

  public double coordinate(int row, int axis, double otherwise) {
    return coordinates[axis].length == 0 ? otherwise : coordinates[axis][row];
  }

  public boolean hasPlace(int row) {
    return !Double.isNaN(coordinate(row, 0, 0) + coordinate(row, 1, 0) + coordinate(row, 2, 0));
  }

  /** A hash of a row's place without its depth, which the rows of a profile share. */
  public long position(int row) {
    return hashNumber(hashNumber(0, coordinate(row, 0, 0)), coordinate(row, 1, 0));
  }

  /** A hash of a row's time and place, which replicates share. */
  public long sample(int row) {
    return hash(hashNumber(position(row), coordinate(row, 2, 0)), readings.times()[row]);
  }

  /** A hash of a row's time, place and value, which duplicates share. */
  public long identity(int row) {
    return hashNumber(sample(row), readings.values()[row]);
  }

  /** A hash of all that a row holds. */
  public long digest(int row) {
    long digest =
        hash(
            hashNumber(identity(row), readings.variance(row)),
            labels.length == 0 ? 0 : labels[row]);
    return readings.withheld().get(row) ? ~digest : digest;
  }

  /** A hash of all the rows in their order. */
  public long digest() {
    long digest = 0;
    for (int row = 0; row < readings.rows(); row++) {
      digest = hash(digest, digest(row));
    }
    return digest;
  }
}
