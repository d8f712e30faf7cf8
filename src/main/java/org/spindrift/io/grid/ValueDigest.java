package org.spindrift.io.grid;

import java.util.stream.IntStream;

/**
 * Quick digests of stored values, and of where they are missing. Each place in a block has its own
 * running hash, so that the JIT can work on them in vector registers.
 */
final class ValueDigest {
  static final int BLOCK = 1024;

  private static final int ODD = 0x9e3779b1;

  private final int[] values = new int[BLOCK];
  private final int[] gaps = new int[BLOCK];
  private final int[] gapCounts = new int[BLOCK];
  private long count;

  /**
   * Adds the bits of some values, each with a 1 if it is missing. One changed word always shows.
   */
  void add(int[] bits, int[] missing, int length) {
    absorb(values, bits, length);
    absorb(gaps, missing, length);
    for (int i = 0; i < length; i++) {
      gapCounts[i] += missing[i];
    }
    count += length;
  }

  private static void absorb(int[] hashes, int[] words, int length) {
    for (int i = 0; i < length; i++) {
      hashes[i] = (hashes[i] ^ hashes[i] >>> 15) * ODD + words[i];
    }
  }

  /** Chains SplitMix64's mixer (Steele et al. 2014). */
  static long chained(long hash, long word) {
    long z = (hash ^ word) + 0x9e3779b97f4a7c15L;
    z = (z ^ (z >>> 30)) * 0xbf58476d1ce4e5b9L;
    z = (z ^ (z >>> 27)) * 0x94d049bb133111ebL;
    return z ^ (z >>> 31);
  }

  long values() {
    return IntStream.of(values).asLongStream().reduce(0, ValueDigest::chained);
  }

  long gaps() {
    return IntStream.of(gaps).asLongStream().reduce(0, ValueDigest::chained);
  }

  long present() {
    return count - IntStream.of(gapCounts).asLongStream().sum();
  }
}
