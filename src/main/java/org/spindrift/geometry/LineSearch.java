package org.spindrift.geometry;

import java.util.Arrays;

/** Places in order along a line, where the answer to a search is one run, or two on a ring. */
final class LineSearch implements NeighbourSearch {

  private final RegularLine line;

  /** The component at or below a place in the high half, and the place's number in the low half. */
  private final long[] keys;

  /** In the order of the keys. */
  private final double[] positions;

  /** 1 if a place lies between components, so that a search must look one component further. */
  private final int margin;

  LineSearch(RegularLine line, double[] points) {
    this.line = line;
    keys = new long[points.length];
    Arrays.setAll(keys, k -> ((long) points[k] << Integer.SIZE) | k);
    Arrays.sort(keys);
    positions = Arrays.stream(keys).mapToDouble(key -> points[(int) key]).toArray();
    margin = Arrays.stream(points).anyMatch(x -> Math.floor(x) < x) ? 1 : 0;
  }

  @Override
  public void forEachWithin(int component, double radius, Visitor visitor) {
    long size = line.size();

    long reach = (long) Math.min(radius, (double) size);
    // On a ring of even size the opposite point belongs to one side only.
    long first = component - Math.min(reach + margin, line.wraps() ? (size - 1) / 2 : size);
    long last = component + Math.min(reach + margin, line.wraps() ? size / 2 : size);
    if (line.wraps() && first < 0) {
      visitRun(first + size, size - 1, component, radius, visitor);
    }
    visitRun(Math.max(first, 0), Math.min(last, size - 1), component, radius, visitor);
    if (line.wraps() && last >= size) {
      visitRun(0, last - size, component, radius, visitor);
    }
  }

  private void visitRun(long first, long last, double centre, double radius, Visitor visitor) {
    int found = Arrays.binarySearch(keys, first << Integer.SIZE);
    long end = (last + 1) << Integer.SIZE;
    for (int i = found < 0 ? -found - 1 : found; i < keys.length && keys[i] < end; i++) {
      double distance = line.shortest(Math.abs(positions[i] - centre));
      if (distance <= radius) {
        visitor.visit((int) keys[i], distance);
      }
    }
  }
}
