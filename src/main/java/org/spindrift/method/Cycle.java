package org.spindrift.method;

import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.spindrift.math.random.Draws;
import org.spindrift.math.statistics.Normal;
import org.spindrift.model.Bounds;
import org.spindrift.model.Transition;
import org.spindrift.observation.Observations;

/**
 * What a method may know of a cycle besides its transition and its observations.
 *
 * @param number from 1
 * @param last the number of the last cycle that has observations
 * @param initialLaw the prior, if it is normal and no time has passed since it; otherwise null
 * @param mayOverwrite whether the caller reads neither the last belief nor the forecast again, so
 *     that the method may reuse their arrays in memory
 * @param window the cycles that have no smoothed belief yet, up to and including this one. They are
 *     made again on request, so that no checkpoint has to hold them.
 */
public record Cycle(
    int number,
    int last,
    Draws draws,
    Bounds bounds,
    @Nullable Normal initialLaw,
    boolean mayOverwrite,
    Supplier<List<Input>> window) {

  /** The transition to an observation time, and the observations there. */
  public record Input(Transition transition, Observations observations) {}

  public boolean isLast() {
    return number == last;
  }

  /** Whether this is a forecast past the last observation, when nothing is left to smooth. */
  public boolean isPastEnd() {
    return number > last;
  }
}
