package org.spindrift.method.particle;

import java.io.Serializable;
import java.util.Arrays;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.random.Draws;
import org.spindrift.math.statistics.Moments;
import org.spindrift.method.Diagnostics;
import org.spindrift.method.Innovations;
import org.spindrift.method.particle.WeightSummary.WeightedMoments;
import org.spindrift.model.Bounds;
import org.spindrift.model.Transition;
import org.spindrift.observation.ObservationModel;
import org.spindrift.observation.Observations;

/**
 * The moments of a forecast whose last noise is pending. Each block notes those of its states f
 * and, for a linear sensor, of Hf. The noise's variance is added once the blocks are merged.
 */
record ForecastMoments(Transition transition, Observations observations, Draws draws)
    implements Serializable {
  /** A block's states with the noise that the bootstrap filter draws. */
  static double[][] withNoise(int index, Particles block, Transition transition, Draws draws) {
    double[][] states = Rows.copy(block.states());
    transition.addFinalNoise(states, draws.stream(Draws.Purpose.PROPOSAL, index));
    return states;
  }

  /** The moments show whether any particle lacks a value, so that needs no pass of its own. */
  Particles note(int index, Particles block) {
    WeightedMoments moments = of(index, block);
    if (moments.moments().isFinite()) {
      return block.withForecast(moments);
    }
    Particles defined = block.withoutUndefined();
    return defined.withForecast(of(index, defined));
  }

  /** Noise that meets a bound does not simply add its variance, so in those rows it is drawn. */
  private WeightedMoments of(int index, Particles block) {
    WeightedMoments noted = WeightedMoments.of(rows(block.states()), block.weights());
    if (transition.bounds().isEmpty()) {
      return noted;
    }
    double[][] drawn = withNoise(index, block, transition, draws);
    double[] clipped = new double[drawn.length];
    Arrays.setAll(
        clipped, i -> meetsBound(i, drawn[i]) || meetsBound(i, block.states()[i]) ? 1 : 0);
    if (Vectors.sum(clipped) > 0) {
      double[] affected =
          addsRows()
              ? Vectors.concat(clipped, observations.model().matrix().applyAbsolute(clipped))
              : clipped;
      Moments sampled = WeightedMoments.of(rows(drawn), block.weights()).moments();
      double[] noise = noiseVariances();
      for (int row = 0; row < affected.length; row++) {
        if (affected[row] > 0) {
          noted.moments().mean()[row] = sampled.mean()[row];
          noted.moments().variance()[row] = sampled.variance()[row] - noise[row];
        }
      }
    }
    return noted;
  }

  /** Parameters that augment the state have no bounds. */
  private boolean meetsBound(int component, double[] values) {
    Bounds own = transition.bounds().slice(component, component + 1);
    return !own.isEmpty()
        && Arrays.stream(values).anyMatch(x -> x <= own.lower()[0] || x >= own.upper()[0]);
  }

  /** Whether the sensor is linear, and Hf differs from f. */
  private boolean addsRows() {
    ObservationModel model = observations.model();
    return model.isLinear() && !(model.matrix().isIdentity() && model.angles().isEmpty());
  }

  private double[][] rows(double[][] states) {
    ObservationModel model = observations.model();
    return addsRows()
        ? Rows.stack(
            states, model.angles().unwrap(model.matrix().times(states), observations.values()))
        : states;
  }

  private double[] noiseVariances() {
    Covariance noise = transition.noise();
    return addsRows()
        ? Vectors.concat(noise.variances(), noise.variancesThrough(observations.model().matrix()))
        : noise.variances();
  }

  /** With the forecast and the innovations that follow from the blocks' merged notes. */
  Diagnostics diagnostics(Moments noted, double logLikelihood) {
    Moments all = noted.plusNoise(noiseVariances());
    Arrays.setAll(all.variance(), i -> Math.max(0, all.variance()[i]));
    ObservationModel model = observations.model();
    Innovations innovations = Innovations.unknown(observations.size());
    if (model.isLinear()) {
      Moments signal = all.slice(all.mean().length - model.size(), all.mean().length);
      innovations = Innovations.of(observations, signal.plusNoise(model.noise().variances()));
    }
    Moments forecast = all.slice(0, transition.noise().size());
    return new Diagnostics(forecast, innovations, observations.isEmpty() ? 0 : logLikelihood);
  }
}
