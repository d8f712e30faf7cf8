package org.spindrift.experiment.loop;

import java.util.BitSet;
import org.spindrift.math.Moments;
import org.spindrift.method.Diagnosis;

/** Is told all that a run finds. */
@FunctionalInterface
public interface Witness {
  /** A cycle's analysis, with the values that the sensors' gates kept out. */
  void analysed(Feed feed, Diagnosis diagnosis, BitSet rejected);

  default void smoothed(Feed feed, Moments moments) {
    // Most have no use for it.
  }

  /** A cycle past the last observation, of which only the forecast counts. */
  default void predicted(Feed feed, Diagnosis diagnosis) {
    // Most have no use for it.
  }

  /** Whether it will ask for the members before and after this cycle's analysis. */
  default boolean wantsMembers(int cycle) {
    return false;
  }
}
