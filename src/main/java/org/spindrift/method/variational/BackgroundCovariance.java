package org.spindrift.method.variational;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.random.Draws;
import org.spindrift.math.random.RandomStream;
import org.spindrift.math.statistics.CrossMoments;
import org.spindrift.method.MethodContext;
import org.spindrift.model.Transition;

/** The covariance B of a window's first state. */
public interface BackgroundCovariance extends Serializable {
  Covariance variance();

  /** How many doubles it takes to compute. */
  default double doubles(int dimension) {
    return 0;
  }

  /** A multiple of the covariance of a long free run. It is worked out once in a JVM, if needed. */
  static BackgroundCovariance climatology(
      double factor, MethodContext.PriorSource prior, Transition interval, long seed) {
    int spinUp = 200;
    int count = 5000;
    return new BackgroundCovariance() {
      private transient @Nullable Covariance known;

      @Override
      public synchronized Covariance variance() {
        if (known == null) {
          RandomStream random = Draws.of(seed, 0, 0).stream(Draws.Purpose.CLIMATE, 0);
          double[] state = prior.law().draw(random);
          double[][] samples = new double[count][];
          for (int k = 0; k < spinUp + count; k++) {
            interval.shifted(k).advance(state, random);
            samples[Math.max(0, k - spinUp)] = state.clone();
          }
          double[][] rows = Rows.transpose(samples);
          CrossMoments moments = CrossMoments.of(rows, rows, Vectors.ones(count), count);
          known = Covariance.computed(moments.times(factor));
        }
        return known;
      }

      @Override
      public double doubles(int dimension) {
        return dimension * (3.0 * count + 6.0 * dimension);
      }
    };
  }
}
