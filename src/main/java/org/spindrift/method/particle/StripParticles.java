package org.spindrift.method.particle;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.spindrift.blocks.Blocks;
import org.spindrift.blocks.CachedOnDemand;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.linalg.LinearMap;
import org.spindrift.math.statistics.Moments;
import org.spindrift.method.ComponentEstimate;
import org.spindrift.method.Cycle;
import org.spindrift.method.Innovations;
import org.spindrift.model.Transition;
import org.spindrift.observation.ObservationModel;
import org.spindrift.observation.Observations;

/**
 * The belief of a filter that works on {@link ComponentStrips}.
 *
 * @param rows equally weighted particles, from which the next step starts
 * @param weighted the particles of an analysis before they were resampled, which estimate better
 */
public record StripParticles(
    ComponentStrips strips, CachedOnDemand<double[][]> rows, @Nullable ComponentEstimate weighted) {

  /** The forecast and analysis moments of a run of components. */
  record Marginals(Moments forecast, Moments analysis) implements Serializable {
    Marginals join(Marginals next) {
      return new Marginals(forecast.join(next.forecast), analysis.join(next.analysis));
    }

    /** The forecast's moments are enough where each value reads one component linearly. */
    Innovations innovations(Observations observations) {
      ObservationModel model = observations.model();
      if (!model.isLinear() || model.matrix().start(model.size()) != model.size()) {
        return Innovations.unknown(observations.size());
      }
      LinearMap matrix = observations.gaussian().jacobian(forecast.mean());
      double[] deviations =
          matrix.applyAbsolute(Arrays.stream(forecast.variance()).map(Math::sqrt).toArray());
      Moments expected =
          new Moments(
              observations.gaussian().predict(forecast.mean()),
              Vectors.times(deviations, deviations));
      return Innovations.of(observations.values(), expected.plusNoise(model.noise().variances()));
    }
  }

  /** Some values' moments, with their indices in the batch. */
  private record Predicted(int[] indices, Moments moments) implements Serializable {}

  /** Of rows that are cheap to read again. */
  static StripParticles of(
      ComponentStrips strips, Blocks<double[][]> rows, @Nullable ComponentEstimate weighted) {
    return new StripParticles(strips, new CachedOnDemand<>(rows, true), weighted);
  }

  static ComponentEstimate.Part part(int first, double[][] states, double[] weights, double total) {
    return new ComponentEstimate.Part(
        first, Moments.of(states, weights, total), states, weights, total);
  }

  /** With the transition's last noise or without it. */
  StripParticles forecast(Transition transition, Cycle cycle, boolean addsLastNoise) {
    return new StripParticles(
        strips,
        new CachedOnDemand<>(strips.move(rows.get(), transition, cycle, addsLastNoise), false),
        null);
  }

  /** A past state, counted from the oldest. */
  StripParticles past(int index) {
    ComponentStrips own = strips;
    return of(own, rows.get().map((i, all) -> own.state(i, all, index)), null);
  }

  ComponentEstimate estimate() {
    ComponentStrips own = strips;
    return weighted != null
        ? weighted
        : ComponentEstimate.of(
            ComponentEstimate.Form.PARTICLES,
            rows.cache()
                .map(
                    (i, all) ->
                        part(
                            own.start(i),
                            own.state(i, all, -1),
                            Vectors.ones(own.members()),
                            own.members())));
  }

  /** These filters refuse a value that reads across blocks, so each has the weights of one. */
  Moments predict(Observations observations) {
    Observations indexed = new Observations(observations.model(), new double[observations.size()]);
    ComponentStrips own = strips;
    List<List<Predicted>> all =
        estimate().parts().map((strip, parts) -> predict(own, strip, parts, indexed)).collect();
    Moments moments = new Moments(new double[indexed.size()], new double[indexed.size()]);
    for (Predicted part : all.stream().flatMap(List::stream).toList()) {
      for (int k = 0; k < part.indices.length; k++) {
        moments.mean()[part.indices[k]] = part.moments.mean()[k];
        moments.variance()[part.indices[k]] = part.moments.variance()[k];
      }
    }
    return moments;
  }

  private static List<Predicted> predict(
      ComponentStrips strips, int strip, List<ComponentEstimate.Part> parts, Observations all) {
    double[][] frame = BlockObservations.frame(strips.dimension(), strips.members());
    List<Observations> byPart =
        BlockObservations.of(
            all, strips.start(strip), strips.start(strip + 1), parts.get(0).members().length);
    List<Predicted> predicted = new ArrayList<>();
    for (int k = 0; k < parts.size(); k++) {
      ComponentEstimate.Part part = parts.get(k);
      Observations own = byPart.get(k);
      if (!own.isEmpty()) {
        System.arraycopy(part.members(), 0, frame, part.first(), part.members().length);
        predicted.add(
            new Predicted(
                own.entries(),
                own.model().momentsOver(frame, part.weights(), part.totalWeight()).total()));
      }
    }
    return predicted;
  }
}
