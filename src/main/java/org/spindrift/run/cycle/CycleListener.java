package org.spindrift.run.cycle;

import java.util.BitSet;
import org.spindrift.math.statistics.Moments;
import org.spindrift.method.Diagnosis;

/** Is told all that a run finds. */
@FunctionalInterface
public interface CycleListener {
  /** A cycle's analysis, with the values that the sensors' gates kept out. */
  void analysed(CycleData feed, Diagnosis diagnosis, BitSet rejected);

  default void smoothed(CycleData feed, Moments moments) {
    // Most have no use for it.
  }

  /** A cycle past the last observation, of which only the forecast counts. */
  default void predicted(CycleData feed, Diagnosis diagnosis) {
    // Most have no use for it.
  }

  /** Whether it will ask for the members before and after this cycle's analysis. */
  default boolean wantsMembers(int cycle) {
    return false;
  }
}
