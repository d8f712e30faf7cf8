package org.spindrift.method;

import java.io.Serializable;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.spindrift.blocks.Blocks;
import org.spindrift.math.random.Draws;
import org.spindrift.math.statistics.Normal;
import org.spindrift.model.Transition;
import org.spindrift.observation.ObservationModel;
import org.spindrift.observation.Observations;

/**
 * All that a method is given in one cycle.
 *
 * @param observationModel the law of the values that are present this time
 * @param scene one block, in this JVM unless the method is tiled
 * @param opening the prior, if it is normal and no time has passed since it, and otherwise null
 */
public record Cycle(
    Transition transition,
    ObservationModel observationModel,
    Blocks<Scene> scene,
    Draws draws,
    @Nullable Normal opening,
    Place place) {
  /** The observed values, and the means to be scored. */
  public record Scene(double[] values, Verifier verifier) implements Serializable {}

  /**
   * Where a cycle stands in the record.
   *
   * @param number from 1
   * @param unsmoothed makes anew the cycles that have no smoothed estimate yet, up to this one
   */
  public record Place(int number, int last, Supplier<List<Stage>> unsmoothed) {
    public boolean isLast() {
      return number == last;
    }

    /** Whether this is a forecast past the last observation, when nothing is left to smooth. */
    public boolean isBeyond() {
      return number > last;
    }
  }

  public Observations observation() {
    return new Observations(observationModel, scene.only().values());
  }

  public Verifier verifier() {
    return scene.only().verifier();
  }

  /** The dimension of the state. */
  public int dimension() {
    return transition.noise().size();
  }
}
