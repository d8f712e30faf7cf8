package org.spindrift.method.particle;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.spindrift.blocks.Blocks;
import org.spindrift.blocks.ReductionTree;
import org.spindrift.blocks.SummarisedBlocks;
import org.spindrift.blocks.Workspace;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.random.Draws;
import org.spindrift.math.statistics.Law;
import org.spindrift.math.statistics.Moments;
import org.spindrift.math.statistics.Normal;
import org.spindrift.method.Analysis;
import org.spindrift.method.ComponentEstimate;
import org.spindrift.method.ComponentMoments;
import org.spindrift.method.Cost;
import org.spindrift.method.Cycle;
import org.spindrift.method.Diagnostics;
import org.spindrift.method.Estimate;
import org.spindrift.method.Filter;
import org.spindrift.method.Lag;
import org.spindrift.method.LogWeights;
import org.spindrift.method.MethodContext;
import org.spindrift.method.Problem;
import org.spindrift.model.Transition;
import org.spindrift.observation.Observations;
import org.spindrift.settings.Key;
import org.spindrift.settings.Kind;

/**
 * Divide-and-conquer SMC for filtering (Crucinio and Johansen 2022). Each component is sampled by
 * itself, and neighbours are merged along a binary tree, which needs no power of two. Strips are
 * its sub-trees. Above them only particles' numbers are merged, so no state reaches the driver.
 */
public record DacSmc(int members, DacMerge merge, Lag lag) implements Filter<DacSmc.Belief> {
  /** All N² pairs of a merge must fit in one array. */
  private static final int MOST_MEMBERS = 40_000;

  public static final Kind<MethodContext, Filter<?>> KIND =
      new Kind<>(
          "dac-smc",
          "divide-and-conquer SMC, which merges components along a binary tree",
          Key.join(
              Lag.KEYS,
              Key.of("members", "100", "number of particles"),
              Key.of("merge", "lightweight", "lightweight (cost N^2) or exact (N^3)")),
          (method, context) ->
              new DacSmc(
                  method.whole("members", 1, MOST_MEMBERS),
                  method.choice("merge", DacMerge.class),
                  Lag.read(method, context)));

  /** Particles, and in a forecast the last noise, which the leaves of the tree will draw. */
  public record Belief(StripParticles particles, @Nullable PendingNoise pending) {}

  /** Noise that is independent between components. */
  public record PendingNoise(Covariance variance, Draws draws) implements Serializable {
    private double[] addTo(double[] row, int component) {
      double[] noisy = row.clone();
      draws.stream(Draws.Purpose.PROPOSAL, component)
          .addNormals(noisy, variance.root().pivot(component));
      return noisy;
    }
  }

  /** The root of a strip's sub-tree, its past states, and the moments of its forecast. */
  private record SubTree(DacNode root, double[][] past, Moments forecast) implements Serializable {}

  private record AnalysedStrip(double[][] rows, ComponentEstimate.Part part, Moments forecast)
      implements Serializable {}

  private ComponentStrips strips(int dimension) {
    return ComponentStrips.of(members, dimension, 1, lag);
  }

  @Override
  public Belief start(Law prior, Workspace workspace, Draws draws) {
    return restore(strips(prior.mean().length).draw(prior, workspace, draws), prior.mean().length);
  }

  @Override
  public Belief forecast(Belief belief, Transition transition, Cycle cycle) {
    StripParticles particles = particles(belief);
    Normal prior = cycle.initialLaw();
    if (prior == null || !prior.variance().isDiagonal()) {
      return new Belief(
          particles.forecast(transition, cycle, false),
          new PendingNoise(transition.noise(), cycle.draws()));
    }
    // The prior is its mean plus noise, which the leaves can draw.
    ComponentStrips strips = particles.strips();
    double[] mean = prior.mean();
    Blocks<double[][]> atMean =
        particles
            .rows()
            .get()
            .map(
                (i, rows) ->
                    Rows.filled(
                        Arrays.copyOfRange(mean, strips.start(i), strips.start(i + 1)), members));
    return new Belief(
        StripParticles.of(strips, atMean, null), new PendingNoise(prior.variance(), cycle.draws()));
  }

  /** With any pending noise drawn. */
  private static StripParticles particles(Belief belief) {
    PendingNoise noise = belief.pending;
    if (noise == null) {
      return belief.particles;
    }
    ComponentStrips strips = belief.particles.strips();
    Blocks<double[][]> noisy =
        belief
            .particles
            .rows()
            .cache()
            .map(
                (strip, rows) -> {
                  double[][] all = rows.clone();
                  IntStream.range(0, strips.size(strip))
                      .forEach(i -> all[i] = noise.addTo(rows[i], strips.start(strip) + i));
                  return all;
                });
    return StripParticles.of(strips, noisy, null);
  }

  @Override
  public Moments predict(Belief belief, Observations observations) {
    return particles(belief).predict(observations);
  }

  @Override
  public Analysis<Belief> analyse(Belief forecast, Observations observations, Cycle cycle) {
    ComponentStrips strips = forecast.particles.strips();
    Draws draws = cycle.draws();
    PendingNoise noise =
        forecast.pending != null
            ? forecast.pending
            : new PendingNoise(Covariance.isotropic(strips.dimension(), 0), draws);
    Blocks<SubTree> trees =
        forecast
            .particles
            .rows()
            .get()
            .map((i, rows) -> subTree(strips, i, rows, noise, observations))
            .cache();
    DacNode root =
        trees.reduce(
            (i, tree) ->
                tree.root.with(
                    new double[][] {IntStream.range(0, members).asDoubleStream().toArray()}),
            (left, right) -> left.merge(right, merge, draws));
    LogWeights.requirePositive(root.logLikelihood());
    double[][] numbers = root.rows();
    int[] parents = root.parents();
    SummarisedBlocks<AnalysedStrip, StripParticles.Marginals> all =
        new SummarisedBlocks<>(
            trees.map((i, tree) -> assemble(strips.start(i), tree, numbers[i], parents)).cache(),
            (i, strip) -> new StripParticles.Marginals(strip.forecast, strip.part.moments()),
            StripParticles.Marginals::join);
    StripParticles analysis =
        StripParticles.of(
            strips,
            all.blocks().map((i, strip) -> strip.rows),
            new ComponentEstimate(
                ComponentEstimate.Form.PARTICLES,
                all.view((i, strip) -> List.of(strip.part)),
                () -> ComponentMoments.whole(all.summary().analysis())));
    Belief belief = new Belief(analysis, null);
    LogWeights weights = root.chances();
    return new Analysis<>(
        belief,
        () ->
            new Diagnostics(
                    all.summary().forecast(),
                    all.summary().innovations(observations),
                    observations.isEmpty() ? 0 : root.logLikelihood())
                .with(
                    new Diagnostics.Weights(
                        Math.min(members, 1 / weights.concentration()), 1 / weights.sum(), true),
                    null),
        lag.smoothed(cycle, k -> new Belief(analysis.past(k), null), belief));
  }

  private SubTree subTree(
      ComponentStrips strips, int strip, double[][] rows, PendingNoise noise, Observations all) {
    int first = strips.start(strip);
    int size = strips.size(strip);
    double[][] frame = BlockObservations.frame(strips.dimension(), members);
    double[] variances = new double[size];
    Blocks.Merger<DacNode> merger = (left, right) -> left.merge(right, merge, noise.draws);
    ReductionTree<DacNode> tree =
        ReductionTree.of(
            0,
            BlockObservations.of(all, first, first + size, 1).iterator(),
            (i, own) -> {
              double deviation = noise.variance.root().pivot(first + i);
              variances[i] = deviation * deviation;
              frame[first + i] = noise.addTo(rows[i], first + i);
              double[] logs = new double[members];
              own.addLogDensity(frame, logs);
              return DacNode.leaf(first + i, rows[i], deviation, frame[first + i], logs);
            },
            merger);
    return new SubTree(
        tree.finish(merger),
        Arrays.copyOfRange(rows, size, rows.length),
        strips.moments(strips.state(strip, rows, -1)).plusNoise(variances));
  }

  /** Takes a strip's particles in the order that the merges above it chose. */
  private AnalysedStrip assemble(int first, SubTree tree, double[] numbers, int[] parents) {
    double[][] states =
        AncestorIndices.gather(
            tree.root.rows(), Arrays.stream(numbers).mapToInt(j -> (int) j).toArray());
    return new AnalysedStrip(
        Rows.stack(states, AncestorIndices.gather(tree.past, parents)),
        StripParticles.part(first, states, Vectors.ones(members), members),
        tree.forecast);
  }

  @Override
  public Estimate estimate(Belief belief) {
    return particles(belief).estimate();
  }

  @Override
  public Blocks<double[][]> save(Belief belief) {
    return particles(belief).rows().get();
  }

  @Override
  public Belief restore(Blocks<double[][]> saved, int dimension) {
    return new Belief(StripParticles.of(strips(dimension), saved, null), null);
  }

  @Override
  public Optional<String> refusal(Problem problem) {
    Covariance noise = problem.typical().noise();
    if (!problem.model().bounds().isEmpty()) {
      return Optional.of("cannot keep to model.bounds; use type = block-particle");
    }
    if (problem.dimension() == 1) {
      return Optional.of("has nothing to divide in one component; use type = particle");
    }
    return noise.isDiagonal() && !noise.isZero()
        ? BlockObservations.fault(problem.observationModel(), 1).map(fault -> "needs " + fault)
        : Optional.of(
            "needs noise that is independent between components, and above 0; give model.noise as"
                + " a positive number or list, or use type = block-particle");
  }

  @Override
  public Cost cost(Problem problem) {
    ComponentStrips strips = strips(problem.dimension());
    double square = (double) members * members;
    double merging = square * (600 + (merge == DacMerge.EXACT ? 4.0 * members : 0));
    return new Cost(
        members * problem.typical().operations() + problem.dimension() * merging,
        strips.bytes(problem) + 8 * square * strips.count(),
        8 * square * (8 + Math.log(problem.dimension()) / Math.log(2)),
        strips.count());
  }

  @Override
  public boolean smooths() {
    return lag.cycles() > 0;
  }
}
