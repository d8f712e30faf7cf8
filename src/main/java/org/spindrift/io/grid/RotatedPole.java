package org.spindrift.io.grid;

import static java.lang.StrictMath.atan2;
import static java.lang.StrictMath.cos;
import static java.lang.StrictMath.hypot;
import static java.lang.StrictMath.sin;
import static java.lang.StrictMath.toDegrees;
import static java.lang.StrictMath.toRadians;

/**
 * CF's grid mapping rotated_latitude_longitude, in degrees.
 *
 * @param latitude the true place of the grid's north pole, with {@code longitude}
 * @param gridLongitude the grid's longitude of the true north pole
 */
record RotatedPole(double latitude, double longitude, double gridLongitude) {
  static RotatedPole of(NetcdfVariable mapping) {
    String turn = "north_pole_grid_longitude";
    return new RotatedPole(
        mapping.number("grid_north_pole_latitude"),
        mapping.number("grid_north_pole_longitude"),
        mapping.has(turn) ? mapping.number(turn) : 0);
  }

  /** The true latitude and longitude of each cell, on the dimensions of both rotated ones. */
  LatLonCoordinates.Pair unrotate(NetcdfVariable rows, NetcdfVariable columns) {
    return new LatLonCoordinates.Pair(
        DerivedFile.combine(rows, columns, this::trueLatitude),
        DerivedFile.combine(rows, columns, this::trueLongitude));
  }

  private double trueLatitude(double north, double east) {
    double[] point = tilted(north, east);
    return toDegrees(atan2(point[2], hypot(point[0], point[1])));
  }

  private double trueLongitude(double north, double east) {
    double[] point = tilted(north, east);
    return LatLonBox.eastOf(-180, longitude + toDegrees(atan2(point[1], point[0])));
  }

  /** The unit vector of a point, with z to the true pole and x to the meridian of the grid's. */
  private double[] tilted(double north, double east) {
    double x = cos(toRadians(north)) * cos(toRadians(east - gridLongitude));
    double y = cos(toRadians(north)) * sin(toRadians(east - gridLongitude));
    double z = sin(toRadians(north));
    double tilt = toRadians(latitude);
    return new double[] {cos(tilt) * z - sin(tilt) * x, -y, sin(tilt) * z + cos(tilt) * x};
  }
}
