package org.spindrift.method.particle;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.spindrift.blocks.Blocks;
import org.spindrift.blocks.CachedOnDemand;
import org.spindrift.blocks.ReductionTree;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.random.Draws;
import org.spindrift.math.statistics.Moments;
import org.spindrift.math.statistics.Normal;
import org.spindrift.method.Analysis;
import org.spindrift.method.ComponentEstimate;
import org.spindrift.method.Cost;
import org.spindrift.method.Cycle;
import org.spindrift.method.Filter;
import org.spindrift.method.Lag;
import org.spindrift.method.LogWeights;
import org.spindrift.method.LostMembers;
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
public record DacSmc(int members, DacMerge merge, Lag lag) implements StripFilter {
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

  /** The root of a strip's sub-tree, its past states, and what is known before the merges above. */
  private record SubTree(DacNode root, double[][] past, Summary summary) implements Serializable {}

  @Override
  public ComponentStrips strips(int dimension) {
    return ComponentStrips.of(members, dimension, 1, lag);
  }

  /** The last noise stays pending, for the leaves of the tree to draw. */
  @Override
  public StripParticles forecast(StripParticles belief, Transition transition, Cycle cycle) {
    Normal prior = cycle.initialLaw();
    if (prior == null || !prior.variance().isDiagonal()) {
      return belief.forecast(
          transition, cycle, new PendingNoise(transition.noise(), cycle.bounds(), cycle.draws()));
    }
    // The prior is its mean plus noise, which the leaves can draw.
    ComponentStrips strips = belief.strips();
    double[] mean = prior.mean();
    Blocks.Mapper<double[][], double[][]> atMean =
        (i, rows) ->
            Rows.filled(Arrays.copyOfRange(mean, strips.start(i), strips.start(i + 1)), members);
    var rows = new CachedOnDemand<>(belief.rows().get().map(atMean), true);
    return new StripParticles(
        strips, rows, new PendingNoise(prior.variance(), cycle.bounds(), cycle.draws()), null);
  }

  @Override
  public Analysis<StripParticles> analyse(StripParticles forecast, Observations all, Cycle cycle) {
    ComponentStrips strips = forecast.strips();
    Draws draws = cycle.draws();
    PendingNoise noise =
        forecast.pending() != null
            ? forecast.pending()
            : new PendingNoise(Covariance.isotropic(strips.dimension(), 0), cycle.bounds(), draws);
    Blocks<SubTree> trees =
        forecast.rows().get().map((i, rows) -> subTree(strips, i, rows, noise, all)).cache();
    double[][] identity = {IntStream.range(0, members).asDoubleStream().toArray()};
    DacNode root =
        trees.reduce(
            (i, tree) -> tree.root.with(identity),
            (left, right) -> left.merge(right, merge, draws));
    LogWeights weights = root.parentWeights();
    if (!Double.isFinite(weights.logTotal())) {
      trees
          .reduce((i, tree) -> tree.summary.lost(), LostMembers::plus)
          .requireSurvivors(weights.logTotal());
    }
    double logLikelihood = all.isEmpty() ? 0 : weights.logTotal();
    double ess = Math.min(members, 1 / weights.concentration());
    double largest = 1 / weights.sum();
    double[][] numbers = root.rows();
    int[] parents = root.parents();
    // Each strip takes its particles in the order that the merges above it chose.
    Blocks.Mapper<SubTree, WeightedStrip> reorder =
        (i, tree) -> {
          int[] order = Arrays.stream(numbers[i]).mapToInt(j -> (int) j).toArray();
          double[][] states = AncestorIndices.gather(tree.root.rows(), order);
          ComponentEstimate.Part part = strips.part(i, states);
          // The root weights the whole state once, so only the first strip counts it.
          Summary summary =
              i == 0
                  ? new Summary(
                      Moments.NONE,
                      part.moments(),
                      logLikelihood,
                      1,
                      ess,
                      largest,
                      LostMembers.NONE)
                  : new Summary(Moments.NONE, part.moments(), 0, 0, 0, 0, LostMembers.NONE);
          double[][] rows = Rows.stack(states, AncestorIndices.gather(tree.past, parents));
          return new WeightedStrip(rows, List.of(part), List.of(tree.summary.join(summary)));
        };
    return analysis(strips, trees.map(reorder), (i, strip) -> strip.rows(), all, cycle);
  }

  private SubTree subTree(
      ComponentStrips strips, int strip, double[][] moved, PendingNoise noise, Observations all) {
    ComponentStrips.Survivors survivors = strips.survivors(strip, moved);
    double[][] rows = survivors.rows();
    int first = strips.start(strip);
    int size = strips.size(strip);
    double[][] frame = BlockObservations.frame(strips.dimension(), members);
    double[][] unclipped = noise.addedTo(rows, first, size);
    double[][] states = noise.clipped(unclipped, first, size);
    System.arraycopy(states, 0, frame, first, size);
    List<LostMembers> lost = new ArrayList<>();
    double[] variances = new double[size];
    Blocks.Mapper<Observations, DacNode> leaf =
        (i, own) -> {
          double deviation = noise.variance().root().pivot(first + i);
          variances[i] = deviation * deviation;
          double[] logs = new double[members];
          lost.add(Weighting.addLogDensity(own, frame, logs));
          // The transition's density is that of the value before it is clipped.
          return DacNode.leaf(first + i, rows[i], deviation, unclipped[i], logs)
              .with(new double[][] {states[i]});
        };
    Blocks.Merger<DacNode> merger = (left, right) -> left.merge(right, merge, noise.draws());
    DacNode root =
        ReductionTree.of(0, strips.observations(strip, all, 1).iterator(), leaf, merger)
            .finish(merger);
    Moments forecast =
        noise.bounds().isEmpty()
            ? strips.moments(strips.state(strip, rows, -1)).plusNoise(variances)
            : strips.moments(strips.state(strip, states, -1));
    Summary summary =
        new Summary(
            forecast,
            Moments.NONE,
            0,
            0,
            0,
            0,
            lost.stream().reduce(LostMembers.NONE, LostMembers::plus));
    return new SubTree(root, Arrays.copyOfRange(rows, size, rows.length), summary.after(survivors));
  }

  @Override
  public Optional<String> refusal(Problem problem) {
    Covariance noise = problem.typical().noise();
    if (problem.dimension() == 1) {
      return Optional.of("has nothing to divide in one component; use type = particle");
    }
    return noise.isDiagonal() && !noise.isZero()
        ? BlockObservations.refusal(problem.observationModel(), 1)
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
  public boolean takesAnyOperator() {
    return false;
  }
}
