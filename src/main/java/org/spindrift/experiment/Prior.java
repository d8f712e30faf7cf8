package org.spindrift.experiment;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;
import org.spindrift.math.random.Draws;
import org.spindrift.math.random.RandomStream;
import org.spindrift.math.statistics.Law;
import org.spindrift.math.statistics.Normal;
import org.spindrift.model.Transition;

/** The law of the first state. Its spin-up is run once in a JVM, and only when a run needs it. */
public final class Prior implements Serializable {
  private final Law written;
  private final @Nullable Transition spinUp;
  private final long seed;
  private transient @Nullable Law law;

  public Prior(Law written, @Nullable Transition spinUp, long seed) {
    this.written = written;
    this.spinUp = spinUp;
    this.seed = seed;
  }

  /**
   * This prior beside the one that a search started from. A spin-up of its own would end somewhere
   * else on the attractor for every value of a key, so it takes the other's mean.
   */
  Prior beside(Prior original) {
    return spinUp == null
        ? this
        : new Prior(new Normal(original.law().mean(), written.variance()), null, seed);
  }

  /** Before any spin-up. */
  public Law written() {
    return written;
  }

  public synchronized Law law() {
    if (spinUp == null) {
      return written;
    }
    if (law == null) {
      RandomStream random = Draws.of(seed, 0, 0).stream(Draws.Purpose.SPIN_UP, 0);
      double[] mean = written.draw(random);
      spinUp.advance(mean, random);
      law = new Normal(mean, written.variance());
    }
    return law;
  }
}
