package org.spindrift.run.cycle;

import java.io.Serializable;
import org.spindrift.blocks.Blocks;
import org.spindrift.blocks.Workspace;
import org.spindrift.math.random.Draws;
import org.spindrift.math.statistics.Law;
import org.spindrift.method.bound.TrueModel;
import org.spindrift.model.Transition;
import org.spindrift.observation.ObservationModel;
import org.spindrift.run.score.Truth;

/**
 * A twin's true state in one cycle, and the values drawn from it, before any bias. It is one block,
 * which lives where {@link CycleLoop#truthWorkspace} says.
 */
record TrueState(Truth truth, double[] values) implements Serializable {

  TrueState(double[] state, double[] values) {
    this(new Truth(0, state), values);
  }

  static Blocks<TrueState> start(TrueModel model, int trajectory, Workspace workspace) {
    // Taken out here, so that the spin-up is run once, and not by every executor.
    Law prior = model.prior();
    Draws draws = model.draws(trajectory, 0);
    return workspace.create(
        1, index -> new TrueState(prior.draw(TrueModel.truthStream(draws)), new double[0]));
  }

  TrueState advance(Transition transition, ObservationModel sensors, Draws draws) {
    double[] state = truth.values().clone();
    transition.advance(state, TrueModel.truthStream(draws));
    return new TrueState(state, sensors.draw(state, draws.stream(Draws.Purpose.OBSERVATION, 0)));
  }
}
