package org.spindrift.geometry;

import java.util.Arrays;
import org.apache.commons.lang3.Validate;

/**
 * Points on the Earth, held as Cartesian vectors in km, in which neither the poles nor the date
 * line are special. StrictMath gives the same bits on every machine.
 */
record Sphere(ScatteredPoints points) implements Geometry {
  /** In km. */
  static final double RADIUS = 6371;

  private static final int POLAR_AXIS = 2;

  /** A negligible length in km. It covers the rounding of a latitude found beside a pole. */
  private static final double TOLERANCE = 1e-3;

  /** Taylor coefficients of asin(s) / s in s^2. They reach full precision for s below 0.1. */
  private static final double[] ARCSINE = {
    1, 1. / 6, 3. / 40, 5. / 112, 35. / 1152, 63. / 2816, 231. / 13312, 143. / 10240
  };

  /** The chords in km that {@link #toArcs} takes are shorter than this. */
  static final double SHORT_CHORD = 0.2 * RADIUS;

  /** Turns the first squared chords into distances along the surface. */
  static void toArcs(double[] squares, int count) {
    for (int i = 0; i < count; i++) {
      double square = squares[i] * (0.25 / RADIUS / RADIUS);
      double fourth = square * square;
      double low = ARCSINE[0] + ARCSINE[1] * square + fourth * (ARCSINE[2] + ARCSINE[3] * square);
      double high = ARCSINE[4] + ARCSINE[5] * square + fourth * (ARCSINE[6] + ARCSINE[7] * square);
      squares[i] = Math.sqrt(squares[i]) * (low + fourth * fourth * high);
    }
  }

  static Sphere of(double[] latitudes, double[] longitudes) {
    Validate.isTrue(latitudes.length == longitudes.length, "The axes differ in length");
    double[][] axes = new double[3][latitudes.length];
    for (int i = 0; i < latitudes.length; i++) {
      Validate.isTrue(Math.abs(latitudes[i]) <= 90, "The latitude %s is past a pole", latitudes[i]);
      double fromAxis = fromAxis(latitudes[i]);
      double longitude = radians(longitudes[i]);
      axes[0][i] = fromAxis * StrictMath.cos(longitude);
      axes[1][i] = fromAxis * StrictMath.sin(longitude);
      axes[POLAR_AXIS][i] = height(latitudes[i]);
    }
    return new Sphere(new ScatteredPoints(axes));
  }

  /** The km from the Earth's axis, which are exactly 0 at a pole. */
  static double fromAxis(double latitude) {
    return RADIUS * StrictMath.sin(Math.toRadians(90 - Math.abs(latitude)));
  }

  /** The km from the plane of the equator. */
  static double height(double latitude) {
    return RADIUS * StrictMath.sin(Math.toRadians(latitude));
  }

  /** The same angle for longitudes a turn apart. */
  static double radians(double longitude) {
    return Math.toRadians(longitude - 360 * Math.floor(longitude / 360));
  }

  @Override
  public double[] point(double latitude, double longitude) {
    double fromAxis = fromAxis(latitude);
    double angle = radians(longitude);
    return new double[] {
      fromAxis * StrictMath.cos(angle), fromAxis * StrictMath.sin(angle), height(latitude)
    };
  }

  @Override
  public int size() {
    return points.size();
  }

  @Override
  public double distance(double[] point, double[] others, int offset) {
    double chord = Geometry.super.distance(point, others, offset);
    double sine = chord / (2 * RADIUS);
    if (sine < 0.1) {
      // The library's inverse functions are native calls, several times as slow as this series.
      double series = 0;
      for (int power = ARCSINE.length - 1; power >= 0; power--) {
        series = series * (sine * sine) + ARCSINE[power];
      }
      return chord * series;
    }
    // An arcsine would lose half its digits near the antipode.
    double squares = 0;
    for (int axis = 0; axis < 3; axis++) {
      double sum = point[axis] + others[offset + axis];
      squares += sum * sum;
    }
    return 2 * RADIUS * StrictMath.atan2(chord, Math.sqrt(squares));
  }

  @Override
  public int axes() {
    return 3;
  }

  @Override
  public double coordinate(int component, int axis) {
    return points.coordinate(component, axis);
  }

  /** The mean of the vectors, projected on the surface. */
  @Override
  public double[] centre(int[] components, double[] weights) {
    return onSurface(Geometry.super.centre(components, weights));
  }

  /** Projects a vector in place. The Earth's centre gives NaNs. */
  static double[] onSurface(double[] mean) {
    double length = Math.sqrt(mean[0] * mean[0] + mean[1] * mean[1] + mean[2] * mean[2]);
    Arrays.setAll(mean, axis -> length < TOLERANCE ? Double.NaN : RADIUS * (mean[axis] / length));
    return mean;
  }

  /** Boxes around bands of latitude nearly touch beside a pole, so latitude is tested as well. */
  @Override
  public boolean mayReach(Region a, Region b, double radius) {
    return a.anyPair(
        b,
        (one, other) -> one.gap(other) <= radius && meridianGap(one, other) <= radius + TOLERANCE);
  }

  private static double meridianGap(Region.Box a, Region.Box b) {
    double northern = Math.max(a.low()[POLAR_AXIS], b.low()[POLAR_AXIS]);
    double southern = Math.min(a.high()[POLAR_AXIS], b.high()[POLAR_AXIS]);
    return northern <= southern
        ? 0
        : RADIUS * (StrictMath.asin(northern / RADIUS) - StrictMath.asin(southern / RADIUS));
  }
}
