package org.spindrift.geometry;

import java.util.Arrays;
import java.util.Objects;

/** Places in order along a line, where the answer to a search is one run, or two on a ring. */
final class LineSearch implements NeighbourSearch {
  private static final long serialVersionUID = 1L;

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
    boolean isBetween = false;
    for (int k = 0; k < points.length; k++) {
      long component = (long) points[k];
      keys[k] = (component << Integer.SIZE) | k;
      isBetween |= component < points[k];
    }
    margin = isBetween ? 1 : 0;
    Arrays.sort(keys);
    positions = new double[points.length];
    Arrays.setAll(positions, i -> points[(int) keys[i]]);
  }

  @Override
  public void forEachWithin(int component, double radius, Visitor visitor) {
    long size = line.size();
    long centre = Objects.checkIndex(component, line.size());
    if (!(radius >= 0)) {
      return;
    }
    long reach = (long) Math.min(radius, (double) size);
    // On a ring of even size the opposite point belongs to one side only.
    long first = centre - Math.min(reach + margin, line.wraps() ? (size - 1) / 2 : size);
    long last = centre + Math.min(reach + margin, line.wraps() ? size / 2 : size);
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
