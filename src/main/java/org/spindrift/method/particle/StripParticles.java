package org.spindrift.method.particle;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;
import org.spindrift.blocks.Blocks;
import org.spindrift.blocks.CachedOnDemand;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.random.Draws;
import org.spindrift.method.ComponentEstimate;
import org.spindrift.method.Cycle;
import org.spindrift.model.Transition;

/**
 * The belief of a {@link StripFilter}.
 *
 * @param rows equally weighted particles, from which the next step starts
 * @param pending the transition's last noise, if a forecast leaves it to the analysis
 * @param weighted the particles of an analysis before they were resampled, which estimate better
 */
public record StripParticles(
    ComponentStrips strips,
    CachedOnDemand<double[][]> rows,
    @Nullable PendingNoise pending,
    @Nullable ComponentEstimate weighted) {

  /** Noise that is independent between components. */
  record PendingNoise(Covariance variance, Draws draws) implements Serializable {
    /** Returns a strip's rows with the noise added to its {@code size} components. */
    double[][] addedTo(double[][] rows, int first, int size) {
      double[][] noisy = rows.clone();
      for (int i = 0; i < size; i++) {
        noisy[i] = rows[i].clone();
        draws.stream(Draws.Purpose.PROPOSAL, first + i)
            .addNormals(noisy[i], variance.root().pivot(first + i));
      }
      return noisy;
    }
  }

  /** Of rows that are cheap to read again. */
  StripParticles(ComponentStrips strips, Blocks<double[][]> rows) {
    this(strips, new CachedOnDemand<>(rows, true), null, null);
  }

  /** The rows with any pending noise drawn. */
  CachedOnDemand<double[][]> noisyRows() {
    PendingNoise noise = pending;
    ComponentStrips own = strips;
    return noise == null
        ? rows
        : new CachedOnDemand<>(
            rows.cache().map((i, all) -> noise.addedTo(all, own.start(i), own.size(i))), true);
  }

  /** Adds the transition's last noise too, unless that is left pending. */
  StripParticles forecast(Transition transition, Cycle cycle, @Nullable PendingNoise left) {
    Blocks<double[][]> moved = strips.move(noisyRows().get(), transition, cycle, left == null);
    return new StripParticles(strips, new CachedOnDemand<>(moved, false), left, null);
  }
}
