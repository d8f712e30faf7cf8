package org.spindrift.geometry;

import java.io.Serializable;
import java.util.Arrays;

/**
 * An immutable set of bits that counts the set bits before a position (rank), and finds the
 * position of the k-th (select), in about constant time (Jacobson 1989). Only the bits are
 * serialised.
 */
final class RankedBits implements Serializable {
  private final long[] words;

  /** The set bits before each word, and then all of them. */
  private final transient int[] ranks;

  /** The word of every 64th set bit, and then the last word. */
  private final transient int[] samples;

  RankedBits(long[] words) {
    this.words = words;
    ranks = new int[words.length + 1];
    for (int word = 0; word < words.length; word++) {
      ranks[word + 1] = ranks[word] + Long.bitCount(words[word]);
    }
    samples = new int[(count() >>> 6) + 2];
    int next = 0;
    for (int word = 0; word < words.length; word++) {
      if ((long) next << 6 < ranks[word + 1]) {
        samples[next++] = word;
      }
    }
    Arrays.fill(samples, next, samples.length, words.length - 1);
  }

  private Object readResolve() {
    return new RankedBits(words);
  }

  int count() {
    return ranks[words.length];
  }

  /** The number of set bits before a position. */
  int rank(int position) {
    int word = position >>> 6;
    return word >= words.length
        ? count()
        : ranks[word] + Long.bitCount(words[word] & ((1L << position) - 1));
  }

  /** The rank of a set bit; -1 for a clear one. */
  int rankIfSet(int position) {
    int word = position >>> 6;
    return word < words.length && (words[word] >>> position & 1) != 0 ? rank(position) : -1;
  }

  /** The position of the set bit of this rank. */
  int select(int rank) {
    int low = samples[rank >>> 6];
    int high = samples[(rank >>> 6) + 1];
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (ranks[middle + 1] <= rank) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    long bits = words[low];
    int remaining = rank - ranks[low];
    if (bits == -1) {
      return (low << 6) + remaining;
    }
    int offset = 0;
    for (int width = 32; width > 0; width >>= 1) {
      int below = Long.bitCount(bits >>> offset & ((1L << width) - 1));
      int passes = (below - remaining - 1) >> 31;
      remaining -= below & passes;
      offset += width & passes;
    }
    return (low << 6) + offset;
  }

  /** The first set bit from a position on. There must be one. */
  int next(int position) {
    int word = position >>> 6;
    long bits = words[word] & (-1L << position);
    while (bits == 0) {
      bits = words[++word];
    }
    return (word << 6) + Long.numberOfTrailingZeros(bits);
  }
}
