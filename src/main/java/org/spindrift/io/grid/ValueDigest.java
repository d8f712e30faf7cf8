package org.spindrift.io.grid;

import java.util.stream.LongStream;

/**
 * Quick digests of stored values, and of where they are missing. Each block is a sum with odd
 * weights, which one changed value always changes, and whose terms do not wait for each other.
 */
final class ValueDigest {
  static final int BLOCK = 1024;

  private static final long[] WEIGHTS = LongStream.range(0, BLOCK).map(k -> mixed(k) | 1).toArray();

  private long values;
  private long gaps;
  private long present;

  static long weight(int index) {
    return WEIGHTS[index & (BLOCK - 1)];
  }

  /** Adds a block's weighted sum, the sum of the weights of its gaps, and its count of values. */
  void add(long sum, long gapWeights, int count) {
    values = mixed(values ^ sum);
    gaps = mixed(gaps ^ gapWeights);
    present += count;
  }

  /** SplitMix64's mixer (Steele et al. 2014). */
  private static long mixed(long bits) {
    long z = bits + 0x9e3779b97f4a7c15L;
    z = (z ^ (z >>> 30)) * 0xbf58476d1ce4e5b9L;
    z = (z ^ (z >>> 27)) * 0x94d049bb133111ebL;
    return z ^ (z >>> 31);
  }

  long values() {
    return values;
  }

  long gaps() {
    return gaps;
  }

  long present() {
    return present;
  }
}
