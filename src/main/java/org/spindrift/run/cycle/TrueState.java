package org.spindrift.run.cycle;

import java.io.Serializable;
import org.spindrift.blocks.Blocks;
import org.spindrift.blocks.Workspace;
import org.spindrift.math.random.Draws;
import org.spindrift.math.statistics.Law;
import org.spindrift.method.bound.TrueModel;
import org.spindrift.model.Transition;
import org.spindrift.observation.ObservationModel;

/**
 * A twin's true state in one cycle, and the values drawn from it, before any bias. It is one block,
 * which lives where {@link CycleLoop#sceneSpace} says.
 */
record TrueState(double[] truth, double[] values) implements Serializable {
  static Blocks<TrueState> start(TrueModel course, int trajectory, Workspace workspace) {
    // Taken out here, so that the spin-up is run once, and not by every executor.
    Law prior = course.prior();
    Draws draws = course.draws(trajectory, 0);
    return workspace.create(
        1, index -> new TrueState(prior.draw(TrueModel.truthStream(draws)), new double[0]));
  }

  static Blocks<TrueState> advance(
      Blocks<TrueState> before,
      Transition transition,
      ObservationModel observationModel,
      Draws draws) {
    return before
        .map(
            (index, reality) -> {
              double[] truth = reality.truth.clone();
              transition.advance(truth, TrueModel.truthStream(draws));
              return new TrueState(
                  truth, observationModel.draw(truth, draws.stream(Draws.Purpose.OBSERVATION, 0)));
            })
        .keep();
  }
}
