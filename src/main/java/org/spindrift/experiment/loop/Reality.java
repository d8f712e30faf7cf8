package org.spindrift.experiment.loop;

import java.io.Serializable;
import org.spindrift.blocks.Blocks;
import org.spindrift.blocks.Workspace;
import org.spindrift.math.Draws;
import org.spindrift.math.Law;
import org.spindrift.method.bound.Course;
import org.spindrift.model.Transition;
import org.spindrift.sensor.Sensor;

/**
 * A twin's true state in one cycle, and the values drawn from it, before any bias. It is one block,
 * which lives where {@link CycleLoop#sceneSpace} says.
 */
record Reality(double[] truth, double[] values) implements Serializable {
  static Blocks<Reality> start(Course course, int trajectory, Workspace workspace) {
    // Taken out here, so that the spin-up is run once, and not by every executor.
    Law prior = course.prior();
    Draws draws = course.draws(trajectory, 0);
    return workspace.create(
        1, index -> new Reality(prior.draw(Course.truthStream(draws)), new double[0]));
  }

  static Blocks<Reality> advance(
      Blocks<Reality> before, Transition transition, Sensor sensor, Draws draws) {
    return before
        .map(
            (index, reality) -> {
              double[] truth = reality.truth.clone();
              transition.advance(truth, Course.truthStream(draws));
              return new Reality(
                  truth, sensor.draw(truth, draws.stream(Draws.Purpose.OBSERVATION, 0)));
            })
        .keep();
  }
}
