package org.spindrift.geometry;

/** Points anywhere on a line or a plane. */
record ScatteredPoints(Coordinates points) implements Geometry {

  @Override
  public int size() {
    return points.size();
  }

  @Override
  public double distance(int a, int b) {
    return points.distance(a, b);
  }

  @Override
  public NeighbourSearch index(int[] sites) {
    return new KdTree(this, points.axes(), points, sites);
  }

  @Override
  public Region region(int from, int to) {
    return points.region(from, to);
  }

  @Override
  public boolean mayReach(Region a, Region b, double radius) {
    return a.anyPair(b, (one, other) -> one.gap(other) <= radius);
  }

  @Override
  public boolean isPath() {
    return points.axes() == 1;
  }
}
