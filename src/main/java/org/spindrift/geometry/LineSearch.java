package org.spindrift.geometry;

import java.util.Arrays;
import java.util.Objects;

/** Sites in order along a chain, where the answer to a search is one run, or two if it wraps. */
final class LineSearch implements NeighbourSearch {
  private static final long serialVersionUID = 1L;

  private final RegularLine chain;

  /** The site in the high half and the observation in the low half, so that no two are equal. */
  private final long[] keys;

  LineSearch(RegularLine chain, int[] sites) {
    this.chain = chain;
    keys = new long[sites.length];
    for (int observation = 0; observation < sites.length; observation++) {
      long site = Objects.checkIndex(sites[observation], chain.size());
      keys[observation] = (site << Integer.SIZE) | observation;
    }
    Arrays.sort(keys);
  }

  @Override
  public void forEachWithin(int component, double radius, Visitor visitor) {
    long size = chain.size();
    long centre = Objects.checkIndex(component, chain.size());
    if (!(radius >= 0)) {
      return;
    }
    long reach = (long) Math.min(radius, (double) size);
    // On a ring of even size the opposite point belongs to one side only.
    long first = centre - (chain.wraps() ? Math.min(reach, (size - 1) / 2) : reach);
    long last = centre + (chain.wraps() ? Math.min(reach, size / 2) : reach);
    if (chain.wraps() && first < 0) {
      visitRun(first + size, size - 1, centre + size, visitor);
    }
    visitRun(Math.max(first, 0), Math.min(last, size - 1), centre, visitor);
    if (chain.wraps() && last >= size) {
      visitRun(0, last - size, centre - size, visitor);
    }
  }

  private void visitRun(long first, long last, long centre, Visitor visitor) {
    int found = Arrays.binarySearch(keys, first << Integer.SIZE);
    for (int i = found < 0 ? -found - 1 : found; i < keys.length; i++) {
      long site = keys[i] >> Integer.SIZE;
      if (site > last) {
        return;
      }
      visitor.visit((int) keys[i], (double) Math.abs(site - centre));
    }
  }
}
