package org.spindrift.run.cycle;

import java.util.BitSet;
import org.spindrift.blocks.Blocks;
import org.spindrift.math.statistics.Moments;
import org.spindrift.observation.placed.PlacedFit;

/** Is told what a run finds, cycle by cycle. */
@FunctionalInterface
public interface CycleListener {

  /** Whether {@link #forecast} is to be called. The forecast is then kept until the cycle ends. */
  default boolean readsForecast(CycleData data) {
    return false;
  }

  /** Comes before the analysis, which may still diverge. */
  default void forecast(CycleData data, BeliefView<?> forecast) {}

  /** Takes the place of {@link #analysed} for the values of a time before the cycle's own. */
  default void observed(CycleData part, BitSet rejected, BitSet leftOut) {}

  void analysed(CycleData data, CycleResult result);

  /** Comes after the analysis of a cycle in which a formula had no value for some members. */
  default void lost(CycleData data, MemberLoss loss) {}

  /** Comes before {@link #analysed}, in an experiment whose sensors' rows have places. */
  default void fitted(CycleData data, Blocks<PlacedFit> fits) {}

  /** The final belief about an earlier cycle, or about the last one. */
  default void smoothed(CycleData data, BeliefView<?> smoothed) {}

  /** The forecast for a cycle past the last observation. */
  default void extrapolated(CycleData data, Moments forecast) {}
}
