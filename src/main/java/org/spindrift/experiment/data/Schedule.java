package org.spindrift.experiment.data;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.spindrift.observation.placed.PlacedSource;

/**
 * An experiment's observation times: those of a twin, of a series in files, or of groups of series.
 * Cycles count from 1.
 */
public interface Schedule extends Serializable {
  default int trajectories() {
    return 1;
  }

  int cycles();

  /** How many cycles the summary's scores leave out. */
  default int burnIn() {
    return 0;
  }

  /** Cycle 0 has the prior's time. */
  double time(int cycle);

  /** The time since the cycle before. Only the first can be zero. */
  default double gap(int cycle) {
    return time(cycle) - time(cycle - 1);
  }

  /**
   * The times, in rising order, at which a cycle has values before its own time. There are some
   * only if analysis.every gathers the rows for a model that moves.
   */
  default double[] earlierTimes(int cycle) {
    return new double[0];
  }

  default boolean hasEarlierTimes() {
    return false;
  }

  /**
   * For each value that {@link ObservationSeries#observed} gives for a cycle that has earlier
   * times, one of those or the cycle's own.
   */
  default double[] valueTimes(int cycle) {
    return new double[0];
  }

  /** Null unless some sensor's rows have places. */
  default @Nullable PlacedSource placed() {
    return null;
  }

  /** The series that were read from files. */
  default List<ObservationSeries> series() {
    return List.of();
  }
}
