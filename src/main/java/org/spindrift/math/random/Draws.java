package org.spindrift.math.random;

import java.io.Serializable;

/**
 * The key of a family of random streams. A stream depends on the seed, the trajectory, the cycle,
 * its purpose and its block, and on nothing else: not on who asks, where, or in what order.
 */
public record Draws(long key) implements Serializable {

  /** What the numbers are for. The codes decide users' results: never change one. */
  public enum Purpose {
    SPIN_UP(1),
    TRUTH(2),
    OBSERVATION(3),
    PRIOR(4),
    MODEL_NOISE(5),
    PERTURBATION(6),
    PROPOSAL(7),
    RESAMPLING_BLOCKS(8),
    RESAMPLING(9),
    JITTER(10),
    ROTATION(11),
    INNER(12),
    MERGE(13),
    CLIMATE(14);

    private final int code;

    Purpose(int code) {
      this.code = code;
    }
  }

  /** Cycle 0 is the prior. */
  public static Draws of(long seed, int trajectory, int cycle) {
    return new Draws(extend(extend(extend(0, seed), trajectory), cycle));
  }

  public RandomStream stream(Purpose purpose, int block) {
    long state = extend(extend(key, purpose.code), block);
    return new RandomStream(extend(state, 0), extend(state, 1));
  }

  /** One uniform number in [0, 1) that any block can look up by its index. */
  public double uniform(Purpose purpose, int index) {
    return (extend(extend(key, -purpose.code), index) >>> 11) * 0x1p-53;
  }

  /** Output number {@code part} of the SplitMix64 generator that starts at {@code key}. */
  private static long extend(long key, long part) {
    long z = key + (part + 1) * 0x9e3779b97f4a7c15L;
    z = (z ^ (z >>> 30)) * 0xbf58476d1ce4e5b9L;
    z = (z ^ (z >>> 27)) * 0x94d049bb133111ebL;
    return z ^ (z >>> 31);
  }
}
