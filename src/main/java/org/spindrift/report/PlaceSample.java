package org.spindrift.report;

import java.util.Collection;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * A bounded random sample of distinct places, which does not depend on their order. It keeps those
 * with the least hashes.
 */
final class PlaceSample {
  static final int CAPACITY = 1500;

  private final NavigableMap<Long, double[]> byHash = new TreeMap<>();

  /** The hashes above this have been dropped. */
  private long limit = Long.MAX_VALUE;

  void add(double x, double y) {
    long hash = mix(mix(Double.doubleToLongBits(x)) + Double.doubleToLongBits(y));
    if (hash <= limit
        && byHash.putIfAbsent(hash, new double[] {x, y}) == null
        && byHash.size() > CAPACITY) {
      byHash.pollLastEntry();
      limit = byHash.lastKey();
    }
  }

  /** The output function of SplitMix64 (Steele, Lea and Flood 2014). */
  private static long mix(long bits) {
    long z = (bits ^ (bits >>> 30)) * 0xbf58476d1ce4e5b9L;
    z = (z ^ (z >>> 27)) * 0x94d049bb133111ebL;
    return z ^ (z >>> 31);
  }

  Collection<double[]> places() {
    return byHash.values();
  }
}
