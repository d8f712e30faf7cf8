package org.spindrift.geometry;

import java.util.Objects;

/** Points one unit apart on a line, or on a ring if it wraps. */
record RegularLine(int size, boolean wraps) implements Geometry {

  RegularLine {
    if (size < 1) {
      throw new IllegalArgumentException("A geometry needs at least one point, not " + size);
    }
  }

  @Override
  public double distance(int a, int b) {
    int apart = Math.abs(Objects.checkIndex(a, size) - Objects.checkIndex(b, size));
    return wraps ? Math.min(apart, size - apart) : apart;
  }

  @Override
  public NeighbourSearch index(int[] sites) {
    return new LineSearch(this, sites);
  }

  @Override
  public Region region(int from, int to) {
    Objects.checkFromToIndex(from, to, size);
    return from == to
        ? new Region()
        : new Region(new BoundingBox(new double[] {from}, new double[] {to - 1}));
  }

  @Override
  public boolean mayReach(Region a, Region b, double radius) {
    return a.anyPair(b, (one, other) -> gap(one, other) <= radius);
  }

  private double gap(BoundingBox a, BoundingBox b) {
    double widest = Math.max(a.high()[0] - b.low()[0], b.high()[0] - a.low()[0]);
    return wraps ? Math.min(a.gap(b), size - widest) : a.gap(b);
  }

  @Override
  public boolean isPath() {
    return true;
  }
}
