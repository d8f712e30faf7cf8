package org.spindrift.math.random;

import java.util.function.DoubleSupplier;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ChengBetaSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.spindrift.math.kernel.Vectors;

/**
 * A xoroshiro128++ generator (Blackman and Vigna 2021) for one thread, obtained from {@link Draws}.
 * It is written out here so that a bulk draw can keep its state in registers.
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
    return Ziggurat.isInside(bits, x) ? x : Ziggurat.finishDraw(bits, this);
  }

  /** Adds {@code deviation} times the next {@link #normal} to each element. */
  public void addNormals(double[] target, double deviation) {
    if (deviation == 0) {
      return;
    }
    for (int i = addUntilRejected(target, 0, deviation);
        i < target.length;
        i = addUntilRejected(target, i + 1, deviation)) {
      target[i] += deviation * normal();
    }
  }

  /** The ziggurat's fast path. Returns the index of the first draw that needs the slow one. */
  private int addUntilRejected(double[] target, int from, double deviation) {
    long s0 = state0;
    long s1 = state1;
    int i = from;
    for (; i < target.length; i++) {
      long bits = Long.rotateLeft(s0 + s1, 17) + s0;
      double x = Ziggurat.candidate(bits);
      if (!Ziggurat.isInside(bits, x)) {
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
   * A binomial draw: how many of {@code trials} uniform numbers fall below {@code probability}.
   * Their median has a beta distribution, and each draw of it decides half of them.
   */
  public int binomial(int trials, double probability) {
    int below = 0;
    int remaining = trials;
    double p = probability;
    while (remaining > 0 && p > 0 && p < 1) {
      int rank = remaining / 2 + 1;
      double median = ChengBetaSampler.of(this, rank, remaining + 1.0 - rank).sample();
      if (median < p) {
        below += rank;
        remaining -= rank;
        p = (p - median) / (1 - median);
      } else {
        remaining = rank - 1;
        p /= median;
      }
    }
    return p >= 1 ? below + remaining : below;
  }

  /** Draws an index with probability proportional to its weight. A zero weight is never drawn. */
  public int pick(double[] weights) {
    return Vectors.quantile(weights, nextDouble());
  }
}
