package org.spindrift.method.bound;

import java.io.Serializable;
import org.spindrift.math.random.Draws;
import org.spindrift.math.random.RandomStream;
import org.spindrift.math.statistics.Law;
import org.spindrift.model.Transition;
import org.spindrift.observation.ObservationModel;

/** The true law of an experiment, cycle by cycle. Cycles count from 1. */
public interface TrueModel extends Serializable {
  long seed();

  int trajectories();

  int cycles();

  Law prior();

  Transition transition(int cycle);

  /** The law of the values that are present in this cycle. */
  ObservationModel observationModel(int cycle);

  /**
   * The random numbers of a true trajectory. Trajectories beyond the last take the truths in turn.
   */
  default Draws draws(int trajectory, int cycle) {
    return Draws.of(seed(), trajectory % trajectories(), cycle);
  }

  default RandomStream truthStream(int trajectory, int cycle) {
    return truthStream(draws(trajectory, cycle));
  }

  /** The stream behind a true trajectory's start (cycle 0) or its noise. */
  static RandomStream truthStream(Draws draws) {
    return draws.stream(Draws.Purpose.TRUTH, 0);
  }
}
