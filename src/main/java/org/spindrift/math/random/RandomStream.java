package org.spindrift.math.random;

import java.util.function.DoubleSupplier;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ChengBetaSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.spindrift.math.kernel.Vectors;

/**
 * One stream of Blackman and Vigna's xoroshiro128++, for one thread. {@link Draws} hands them out.
 * The generator is written out here so that a bulk draw can keep its state in registers.
 */
public final class RandomStream implements UniformRandomProvider {
  private long state0;
  private long state1;

  RandomStream(long seed0, long seed1) {
    state0 = seed0;
    state1 = seed1;
  }

  @Override
  public long nextLong() {
    long bits = Long.rotateLeft(state0 + state1, 17) + state0;
    long mixed = state0 ^ state1;
    state0 = Long.rotateLeft(state0, 49) ^ mixed ^ (mixed << 21);
    state1 = Long.rotateLeft(mixed, 28);
    return bits;
  }

  public double normal() {
    long bits = nextLong();
    double x = Ziggurat.candidate(bits);
    return Ziggurat.isSure(bits, x) ? x : Ziggurat.settle(bits, this);
  }

  /** Adds the very numbers that calls of {@link #normal} would give. */
  public void addNormals(double[] target, double deviation) {
    if (deviation == 0) {
      return;
    }
    for (int i = addSure(target, 0, deviation);
        i < target.length;
        i = addSure(target, i + 1, deviation)) {
      target[i] += deviation * normal();
    }
  }

  /** Goes on up to the first draw that needs more than one number, and answers its index. */
  private int addSure(double[] target, int from, double deviation) {
    long s0 = state0;
    long s1 = state1;
    int i = from;
    for (; i < target.length; i++) {
      long bits = Long.rotateLeft(s0 + s1, 17) + s0;
      double x = Ziggurat.candidate(bits);
      if (!Ziggurat.isSure(bits, x)) {
        break;
      }
      target[i] += deviation * x;
      s1 ^= s0;
      s0 = Long.rotateLeft(s0, 49) ^ s1 ^ (s1 << 21);
      s1 = Long.rotateLeft(s1, 28);
    }
    state0 = s0;
    state1 = s1;
    return i;
  }

  /** Unit exponential numbers from this stream. */
  public DoubleSupplier exponentials() {
    return ZigguratSampler.Exponential.of(this)::sample;
  }

  /**
   * Counts how many of {@code trials} uniform numbers fall below {@code probability}. Their median
   * has a beta law, and each draw of it settles half of them.
   */
  public int binomial(int trials, double probability) {
    int below = 0;
    int open = trials;
    double p = probability;
    while (open > 0 && p > 0 && p < 1) {
      int rank = open / 2 + 1;
      double median = ChengBetaSampler.of(this, rank, open + 1.0 - rank).sample();
      if (median < p) {
        below += rank;
        open -= rank;
        p = (p - median) / (1 - median);
      } else {
        open = rank - 1;
        p /= median;
      }
    }
    return p >= 1 ? below + open : below;
  }

  /** An index, with a chance in proportion to its weight. One without weight is never picked. */
  public int pick(double[] weights) {
    return Vectors.quantile(weights, nextDouble());
  }
}
