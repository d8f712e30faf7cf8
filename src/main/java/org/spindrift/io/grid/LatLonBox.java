package org.spindrift.io.grid;

import org.spindrift.geometry.Mesh;

/**
 * A box in degrees, edges included. It runs eastwards from {@code west}, over the date line if need
 * be.
 */
public record LatLonBox(double south, double north, double west, double east) {
  boolean holdsLatitude(double latitude) {
    return latitude >= south - Mesh.TOLERANCE && latitude <= north + Mesh.TOLERANCE;
  }

  boolean holdsLongitude(double longitude) {
    return eastOf(west, longitude)
        <= (east - west >= 360 ? west + 360 : eastOf(west, east)) + Mesh.TOLERANCE;
  }

  /** The first name of a longitude that is not west of {@code start}. */
  static double eastOf(double start, double longitude) {
    return longitude - 360 * Math.floor((longitude - start + Mesh.TOLERANCE) / 360);
  }
}
