package org.spindrift.io.grid;

import java.io.Serializable;
import org.spindrift.geometry.Mesh;

/** A box in degrees, edges included. It runs eastwards, over the date line if need be. */
public record LatLonBox(double south, double north, double west, double east)
    implements Serializable {
  boolean containsLatitude(double latitude) {
    return latitude >= south - Mesh.TOLERANCE && latitude <= north + Mesh.TOLERANCE;
  }

  boolean containsLongitude(double longitude) {
    return eastOf(west, longitude)
        <= (east - west >= 360 ? west + 360 : eastOf(west, east)) + Mesh.TOLERANCE;
  }

  /** The longitude, shifted by whole turns to lie within 360 degrees east of {@code start}. */
  static double eastOf(double start, double longitude) {
    return longitude - 360 * Math.floor((longitude - start + Mesh.TOLERANCE) / 360);
  }
}
