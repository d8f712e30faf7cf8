package org.spindrift.method;

import org.spindrift.blocks.Blocks;
import org.spindrift.math.statistics.Moments;
import org.spindrift.observation.Observations;
import org.spindrift.observation.placed.PlacedValues;

/**
 * A filter that assimilates observations from several times in one analysis (the 4D-EnKF; Hunt et
 * al. 2004, Sakov et al. 2010). It also takes scattered observations tile by tile, where they live.
 */
public interface AsynchronousFilter<B> extends Filter<B> {

  /**
   * A forecast that carries some values to its next analysis.
   *
   * @param values with their statuses after screening
   * @param predicted the moments that the forecast gives them, without their errors
   */
  record Observed<B>(B forecast, Blocks<PlacedValues> values, Blocks<Moments> predicted) {}

  /** Whether its state lies in {@link PlacedValues#tiles}, as the methods here need. */
  boolean isAsynchronous();

  /** Keeps a batch for the next analysis. */
  B observe(B forecast, Observations observations, Cycle cycle);

  /** Keeps for the next analysis the values that are still in use after {@code screen}. */
  Observed<B> observe(
      B forecast,
      Blocks<PlacedValues> values,
      Blocks.Zipper<PlacedValues, Moments, PlacedValues> screen,
      Cycle cycle);

  /** The moments that an analysis gives the values, without their errors. */
  Blocks<Moments> predict(B analysis, Blocks<PlacedValues> values);
}
