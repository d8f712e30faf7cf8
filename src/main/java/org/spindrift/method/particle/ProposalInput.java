package org.spindrift.method.particle;

import java.io.Serializable;
import org.spindrift.blocks.Split;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.random.Draws;
import org.spindrift.math.statistics.Moments;
import org.spindrift.method.Innovations;
import org.spindrift.model.Transition;
import org.spindrift.observation.ObservationModel;
import org.spindrift.observation.Observations;

/**
 * What a proposal works from. The particles stand at f, their states before the transition's last
 * noise w. Only that noise is proposed with the observations in view, so the weights are exact
 * whether the model adds noise at each step or at each observation.
 *
 * @param inPlace whether a block's weights may be written over
 */
public record ProposalInput(
    Transition transition, Observations observations, Draws draws, Split split, boolean inPlace)
    implements Serializable {

  /** Notes the moments of f and, for a linear sensor, of Hf, unless that is f. */
  Particles withMoments(int index, Particles block) {
    double[][] states = block.states();
    ObservationModel model = observations.model();
    double[][] rows =
        model.isLinear() && !model.matrix().isIdentity()
            ? Rows.stack(states, model.matrix().times(states))
            : states;
    return new Particles(
        states,
        block.history(),
        block.weights(),
        WeightSummary.WeightedMoments.of(rows, block.weights()));
  }

  /** The moments of x = f + w, given those that {@link #withMoments} noted. */
  Moments forecast(Moments noted) {
    return noted.slice(0, transition.noise().size()).plusNoise(transition.noise().variances());
  }

  Innovations innovations(Moments noted) {
    ObservationModel model = observations.model();
    if (!model.isLinear()) {
      return Innovations.unknown(observations.size());
    }
    Moments expected =
        noted
            .slice(noted.mean().length - model.size(), noted.mean().length)
            .plusNoise(transition.noise().variancesThrough(model.matrix()))
            .plusNoise(model.noise().variances());
    return Innovations.of(observations.values(), expected);
  }
}
