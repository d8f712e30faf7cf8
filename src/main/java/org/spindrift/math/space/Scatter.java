package org.spindrift.math.space;

/** Points anywhere on a line or a plane. */
record Scatter(Coordinates points) implements Geometry {

  @Override
  public int size() {
    return points.size();
  }

  @Override
  public double distance(int a, int b) {
    return points.distance(a, b);
  }

  @Override
  public SiteIndex index(int[] sites) {
    return new SiteTree(this, points.axes(), points, sites);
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
