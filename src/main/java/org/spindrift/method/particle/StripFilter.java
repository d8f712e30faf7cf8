package org.spindrift.method.particle;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.spindrift.blocks.Blocks;
import org.spindrift.blocks.CachedOnDemand;
import org.spindrift.blocks.ReductionTree;
import org.spindrift.blocks.SummarisedBlocks;
import org.spindrift.blocks.Workspace;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.linalg.LinearMap;
import org.spindrift.math.random.Draws;
import org.spindrift.math.statistics.Law;
import org.spindrift.math.statistics.Moments;
import org.spindrift.method.Analysis;
import org.spindrift.method.ComponentEstimate;
import org.spindrift.method.ComponentEstimate.Form;
import org.spindrift.method.ComponentEstimate.Part;
import org.spindrift.method.ComponentMoments;
import org.spindrift.method.Cycle;
import org.spindrift.method.Diagnostics;
import org.spindrift.method.Filter;
import org.spindrift.method.Innovations;
import org.spindrift.method.Lag;
import org.spindrift.method.LostMembers;
import org.spindrift.model.Bounds;
import org.spindrift.model.Transition;
import org.spindrift.observation.ObservationModel;
import org.spindrift.observation.Observations;

/** The steps shared by the particle filters that keep their state in {@link ComponentStrips}. */
public interface StripFilter extends Filter<StripFilter.StripParticles> {
  int members();

  Lag lag();

  ComponentStrips strips(int dimension);

  /**
   * What the driver learns of consecutive blocks of components.
   *
   * @param observed how many of them were weighted; {@code ess} is the sum over those
   */
  record Summary(
      Moments forecast,
      Moments analysis,
      double logLikelihood,
      int observed,
      double ess,
      double largest,
      LostMembers lost)
      implements Serializable {
    Summary join(Summary next) {
      return new Summary(
          forecast.join(next.forecast),
          analysis.join(next.analysis),
          logLikelihood + next.logLikelihood,
          observed + next.observed,
          ess + next.ess,
          Math.max(largest, next.largest),
          lost.plus(next.lost));
    }

    /** With the particles that the model lost. */
    Summary after(ComponentStrips.Survivors survivors) {
      return new Summary(
          forecast,
          analysis,
          logLikelihood + survivors.logShare(),
          observed,
          ess,
          largest,
          lost.plus(survivors.lost()));
    }
  }

  /** A strip's rows, and the weighted particles and the summary of each of its blocks. */
  record WeightedStrip(double[][] rows, List<Part> parts, List<Summary> summaries)
      implements Serializable {}

  /** The moments of some values, with their indices in the batch. */
  record Predicted(int[] indices, Moments moments) implements Serializable {}

  @Override
  default StripParticles start(Law prior, Workspace workspace, Draws draws) {
    ComponentStrips strips = strips(prior.mean().length);
    return new StripParticles(strips, strips.draw(prior, workspace, draws));
  }

  /** These filters refuse a value that reads across blocks, so each has the weights of one. */
  @Override
  default Moments predict(StripParticles belief, Observations observations) {
    int size = observations.size();
    Observations indexed = new Observations(observations.model(), new double[size]);
    ComponentStrips strips = belief.strips();
    Blocks<List<Predicted>> all =
        estimate(belief).parts().map((i, parts) -> predict(strips, i, parts, indexed));
    Moments moments = new Moments(new double[size], new double[size]);
    for (Predicted part : all.collect().stream().flatMap(List::stream).toList()) {
      for (int k = 0; k < part.indices.length; k++) {
        moments.mean()[part.indices[k]] = part.moments.mean()[k];
        moments.variance()[part.indices[k]] = part.moments.variance()[k];
      }
    }
    return moments;
  }

  private static List<Predicted> predict(
      ComponentStrips strips, int strip, List<Part> parts, Observations all) {
    double[][] frame = BlockObservations.frame(strips.dimension(), strips.members());
    int blockSize = parts.get(0).members().length;
    List<Predicted> predicted = new ArrayList<>();
    Iterator<Part> blocks = parts.iterator();
    for (Observations own : strips.observations(strip, all, blockSize)) {
      Part part = blocks.next();
      if (!own.isEmpty()) {
        System.arraycopy(part.members(), 0, frame, part.first(), part.members().length);
        var moments = own.model().momentsOver(frame, part.weights(), part.totalWeight());
        predicted.add(new Predicted(own.entries(), moments.total()));
      }
    }
    return predicted;
  }

  /** The analysis of weighted strips, whose next rows are those that {@code resample} makes. */
  default Analysis<StripParticles> analysis(
      ComponentStrips strips,
      Blocks<WeightedStrip> weighted,
      Blocks.Mapper<WeightedStrip, double[][]> resample,
      Observations observations,
      Cycle cycle) {
    SummarisedBlocks<WeightedStrip, Summary> all =
        new SummarisedBlocks<>(
            weighted.cache(),
            (i, strip) -> ReductionTree.reduce(strip.summaries, Summary::join),
            Summary::join);
    Blocks<double[][]> rows = all.blocks().map(resample);
    ComponentEstimate estimate =
        new ComponentEstimate(
            Form.PARTICLES,
            all.view((i, strip) -> strip.parts),
            () -> ComponentMoments.whole(all.summary().analysis));
    StripParticles belief =
        new StripParticles(strips, new CachedOnDemand<>(rows, true), null, estimate);
    IntFunction<StripParticles> past =
        k -> new StripParticles(strips, rows.map((i, own) -> strips.state(i, own, k)));
    return new Analysis<>(
        belief,
        () -> diagnostics(all.summary(), observations),
        lag().smoothed(cycle, past, belief));
  }

  private Diagnostics diagnostics(Summary all, Observations observations) {
    all.lost.requireSurvivors(all.logLikelihood);
    double ess = all.observed == 0 ? members() : all.ess / all.observed;
    return new Diagnostics(
            all.forecast,
            innovations(all.forecast, observations),
            observations.isEmpty() ? 0 : all.logLikelihood)
        .with(new Diagnostics.Weights(ess, all.largest, all.observed > 0), null, all.lost);
  }

  /** The forecast's moments are enough where each value reads one component linearly. */
  private static Innovations innovations(Moments forecast, Observations observations) {
    ObservationModel model = observations.model();
    if (!model.isLinear() || model.matrix().start(model.size()) != model.size()) {
      return Innovations.unknown(observations.size());
    }
    LinearMap matrix = observations.gaussian().jacobian(forecast.mean());
    double[] deviations =
        matrix.applyAbsolute(Arrays.stream(forecast.variance()).map(Math::sqrt).toArray());
    double[] mean = observations.gaussian().predict(forecast.mean());
    Moments expected = new Moments(mean, Vectors.times(deviations, deviations));
    return Innovations.of(observations, expected.plusNoise(model.noise().variances()));
  }

  @Override
  default ComponentEstimate estimate(StripParticles belief) {
    if (belief.weighted() != null) {
      return belief.weighted();
    }
    ComponentStrips strips = belief.strips();
    Blocks<double[][]> rows = belief.noisyRows().cache();
    return ComponentEstimate.of(
        Form.PARTICLES, rows.map((i, own) -> strips.part(i, strips.state(i, own, -1))));
  }

  @Override
  default Blocks<double[][]> save(StripParticles belief) {
    return belief.noisyRows().get();
  }

  @Override
  default StripParticles restore(Blocks<double[][]> saved, int dimension) {
    return new StripParticles(strips(dimension), saved);
  }

  @Override
  default boolean smooths() {
    return lag().cycles() > 0;
  }

  /**
   * The belief of such a filter.
   *
   * @param rows equally weighted particles, from which the next step starts
   * @param pending the transition's last noise, if a forecast leaves it to the analysis
   * @param weighted the particles of an analysis before they were resampled, which estimate better
   */
  record StripParticles(
      ComponentStrips strips,
      CachedOnDemand<double[][]> rows,
      @Nullable PendingNoise pending,
      @Nullable ComponentEstimate weighted) {

    /** Of rows that are cheap to read again. */
    StripParticles(ComponentStrips strips, Blocks<double[][]> rows) {
      this(strips, new CachedOnDemand<>(rows, true), null, null);
    }

    /** The rows of the particles that have a value, with any pending noise drawn. */
    CachedOnDemand<double[][]> noisyRows() {
      PendingNoise noise = pending;
      ComponentStrips own = strips;
      if (noise == null && weighted != null) {
        return rows;
      }
      Blocks.Mapper<double[][], double[][]> complete =
          (i, all) -> {
            double[][] defined = own.survivors(i, all).rows();
            return noise == null
                ? defined
                : noise.clipped(
                    noise.addedTo(defined, own.start(i), own.size(i)), own.start(i), own.size(i));
          };
      return new CachedOnDemand<>(rows.cache().map(complete), true);
    }

    /** Adds the transition's last noise too, unless that is left pending. */
    StripParticles forecast(Transition transition, Cycle cycle, @Nullable PendingNoise left) {
      Blocks<double[][]> moved = strips.move(noisyRows().get(), transition, cycle, left == null);
      return new StripParticles(strips, new CachedOnDemand<>(moved, false), left, null);
    }
  }

  /** Noise that is independent between components. */
  record PendingNoise(Covariance variance, Bounds bounds, Draws draws) implements Serializable {
    /** Returns a strip's rows with its {@code size} components within the bounds. */
    double[][] clipped(double[][] rows, int first, int size) {
      double[][] states = bounds.isEmpty() ? rows : Rows.copy(rows);
      bounds.slice(first, first + size).clip(states);
      return states;
    }

    /** Returns a strip's rows with the noise added to its {@code size} components. */
    double[][] addedTo(double[][] rows, int first, int size) {
      double[][] noisy = rows.clone();
      for (int i = 0; i < size; i++) {
        noisy[i] = rows[i].clone();
        draws.stream(Draws.Purpose.PROPOSAL, first + i)
            .addNormals(noisy[i], variance.root().pivot(first + i));
      }
      return noisy;
    }
  }
}
