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
 * Moves blocks of particles to f, their states before the transition's last noise w. Only that
 * noise is proposed with the observation in view, so weights are exact under both noise schemes.
 *
 * @param inPlace whether a block's states and weights may be written over
 */
public record ParticleForecast(
    Transition transition, Observations observation, Draws draws, Split split, boolean inPlace)
    implements Serializable {
  /** Also notes the moments of f and, for a linear sensor, of Hf, unless that is f. */
  Particles move(int index, Particles block) {
    double[][] states = inPlace ? block.states() : Rows.copy(block.states());
    transition.drift(states, split.start(index), draws.stream(Draws.Purpose.MODEL_NOISE, index));
    ObservationModel sensor = observation.observationModel();
    double[][] rows =
        sensor.isLinear() && !sensor.matrix().isIdentity()
            ? Rows.stack(states, sensor.matrix().times(states))
            : states;
    return new Particles(
        states, block.baggage(), block.weights(), WeightSummary.Mass.of(rows, block.weights()));
  }

  /** The particles as the model alone would leave them. */
  Particles land(int index, Particles block) {
    Particles moved = move(index, block);
    transition.land(moved.states(), draws.stream(Draws.Purpose.PROPOSAL, index));
    return moved;
  }

  /** The moments of x = f + w, given those that {@link #move} noted. */
  Moments forecast(Moments drifted) {
    return drifted.slice(0, transition.noise().size()).plusNoise(transition.noise().variances());
  }

  Innovations innovations(Moments drifted) {
    ObservationModel sensor = observation.observationModel();
    if (!sensor.isLinear()) {
      return Innovations.unknown(observation.size());
    }
    Moments expected =
        drifted
            .slice(drifted.mean().length - sensor.size(), drifted.mean().length)
            .plusNoise(transition.noise().variancesThrough(sensor.matrix()))
            .plusNoise(sensor.noise().variances());
    return Innovations.of(observation.values(), expected);
  }
}
