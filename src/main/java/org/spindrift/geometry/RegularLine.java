package org.spindrift.geometry;

import org.apache.commons.lang3.Validate;

/** Points one unit apart on a line, or on a ring if it wraps. */
record RegularLine(int size, boolean wraps) implements Geometry {
  /** Two centres whose mean squared distances differ by a smaller share are equally good. */
  private static final double TIE = 1e-9;

  RegularLine {
    Validate.isTrue(size > 0, "A geometry needs at least one point, not %d", size);
  }

  @Override
  public double distance(int a, int b) {
    return shortest(Math.abs(a - b));
  }

  @Override
  public double[] point(double x, double unused) {
    return new double[] {wraps && !(x >= 0 && x < size) ? (x % size + size) % size : x};
  }

  @Override
  public int axes() {
    return 1;
  }

  @Override
  public double coordinate(int component, int axis) {
    return component;
  }

  @Override
  public double distance(double[] point, double[] points, int offset) {
    return shortest(Math.abs(point[0] - points[offset]));
  }

  /** The distance between points whose coordinates are so far apart. */
  double shortest(double apart) {
    return wraps && apart + apart > size ? size - apart : apart;
  }

  /**
   * On a ring this is the point with the least mean squared distance (the Fréchet mean). It is the
   * plain mean after cutting the ring open in the gap that leaves the least variance.
   */
  @Override
  public double[] centre(int[] components, double[] weights) {
    double mean = Geometry.super.centre(components, weights)[0];
    if (!wraps) {
      return new double[] {mean};
    }
    // Cut k moves the first k components, of weight moved[k], one turn up. The variance then rises
    // by rise[k] squared turns.
    double[] moved = new double[components.length];
    double[] rise = new double[components.length];
    double moment = 0;
    int best = 0;
    for (int k = 1; k < components.length; k++) {
      moved[k] = moved[k - 1] + weights[k - 1];
      moment += weights[k - 1] * (components[k - 1] - mean) / size;
      rise[k] = 2 * moment + moved[k] * (1 - moved[k]);
      best = rise[k] < rise[best] ? k : best;
    }
    for (int k = 0; k < components.length; k++) {
      double turns = Math.abs(moved[k] - moved[best]);
      double apart = Math.min(turns, 1 - turns);
      if (apart > TIE && rise[k] - rise[best] < TIE * apart) {
        return new double[] {Double.NaN};
      }
    }
    return new double[] {(mean + moved[best] * size) % size};
  }

  @Override
  public boolean mayReach(Region a, Region b, double radius) {
    return a.anyPair(
        b, (one, other) -> one.gap(other) <= radius || (wraps && gapRound(one, other) <= radius));
  }

  private double gapRound(Region.Box a, Region.Box b) {
    return size - Math.max(a.high()[0] - b.low()[0], b.high()[0] - a.low()[0]);
  }
}
