package org.spindrift.method.variational;

import org.jspecify.annotations.Nullable;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.random.Draws;
import org.spindrift.math.random.RandomStream;
import org.spindrift.math.statistics.CrossMoments;
import org.spindrift.method.MethodContext;
import org.spindrift.model.Transition;

/** A multiple of the covariance of a long free run. It is worked out once in a JVM, if needed. */
public final class Climatology implements FourDVar.Background {
  private static final int SPIN_UP = 200;
  private static final int SAMPLES = 5000;

  private final double factor;
  private final MethodContext.PriorSource prior;
  private final Transition interval;
  private final long seed;
  private transient @Nullable Covariance known;

  /** Samples lie one {@code interval} apart. */
  public Climatology(
      double factor, MethodContext.PriorSource prior, Transition interval, long seed) {
    this.factor = factor;
    this.prior = prior;
    this.interval = interval;
    this.seed = seed;
  }

  @Override
  public synchronized Covariance variance() {
    if (known == null) {
      RandomStream random = Draws.of(seed, 0, 0).stream(Draws.Purpose.CLIMATE, 0);
      double[] state = prior.law().draw(random);
      double[][] samples = new double[SAMPLES][];
      for (int k = 0; k < SPIN_UP + SAMPLES; k++) {
        interval.shifted(k).advance(state, random);
        samples[Math.max(0, k - SPIN_UP)] = state.clone();
      }
      double[][] rows = Rows.transpose(samples);
      known =
          Covariance.computed(
              CrossMoments.of(rows, rows, Vectors.ones(SAMPLES), SAMPLES).times(factor));
    }
    return known;
  }

  @Override
  public double doubles(int dimension) {
    return dimension * (3.0 * SAMPLES + 6.0 * dimension);
  }
}
