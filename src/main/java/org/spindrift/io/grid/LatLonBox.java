package org.spindrift.io.grid;

/**
 * A box in degrees, edges included. It runs eastwards from {@code west}, over the date line if need
 * be.
 */
public record LatLonBox(double south, double north, double west, double east) {
  /** A float holds a longitude to about this, in degrees. */
  public static final double SLACK = 3e-5;

  boolean holdsLatitude(double latitude) {
    return latitude >= south - SLACK && latitude <= north + SLACK;
  }

  boolean holdsLongitude(double longitude) {
    return eastOf(west, longitude)
        <= (east - west >= 360 ? west + 360 : eastOf(west, east)) + SLACK;
  }

  /** The first name of a longitude that is not west of {@code start}. */
  static double eastOf(double start, double longitude) {
    return longitude - 360 * Math.floor((longitude - start + SLACK) / 360);
  }
}
