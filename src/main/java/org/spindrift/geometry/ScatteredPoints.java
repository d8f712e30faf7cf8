package org.spindrift.geometry;

/** Points anywhere on a line or a plane. */
record ScatteredPoints(Coordinates points) implements Embedding {

  @Override
  public int size() {
    return points.size();
  }

  @Override
  public double distance(int a, int b) {
    return points.distance(a, b);
  }

  @Override
  public int axes() {
    return points.axes();
  }

  @Override
  public double coordinate(int component, int axis) {
    return points.coordinate(component, axis);
  }

  @Override
  public Region region(int from, int to) {
    return points.region(from, to);
  }

  @Override
  public boolean isPath() {
    return points.axes() == 1;
  }
}
