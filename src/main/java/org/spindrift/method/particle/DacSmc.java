package org.spindrift.method.particle;

import static java.util.Objects.requireNonNull;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.spindrift.blocks.Blocks;
import org.spindrift.blocks.MemoryWorkspace;
import org.spindrift.blocks.ReductionTree;
import org.spindrift.blocks.Workspace;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.random.Draws;
import org.spindrift.math.statistics.Law;
import org.spindrift.math.statistics.Moments;
import org.spindrift.math.statistics.Normal;
import org.spindrift.method.Cost;
import org.spindrift.method.Cycle;
import org.spindrift.method.Diagnosis;
import org.spindrift.method.Extras;
import org.spindrift.method.Filter;
import org.spindrift.method.Innovations;
import org.spindrift.method.Lag;
import org.spindrift.method.Problem;
import org.spindrift.method.RowFilter;
import org.spindrift.method.Scores;
import org.spindrift.method.Snapshot;
import org.spindrift.method.Verifier;
import org.spindrift.observation.Observations;

/**
 * Divide-and-conquer SMC for filtering (Crucinio and Johansen). Each component is sampled by
 * itself, and neighbours are merged along a binary tree, which needs no power of two. Strips are
 * its sub-trees. Above them only particles' numbers are merged, so no state reaches the driver.
 */
public record DacSmc(int members, DacMerge merge, Lag lag) implements RowFilter {
  /** A strip's sub-tree, its past states, and the moments of its forecast. */
  private record Grown(DacNode top, double[][] past, Moments forecast) implements Serializable {}

  private record Findings(Diagnosis.Estimate estimate, Scores scores) implements Serializable {
    Findings join(Findings next) {
      return new Findings(estimate.join(next.estimate), scores.plus(next.scores));
    }
  }

  private record Analysed(double[][] rows, Findings findings) implements Serializable {}

  private ComponentStrips strips(int dimension) {
    return ComponentStrips.of(members, dimension, 1, lag);
  }

  @Override
  public Optional<String> refusal(Problem problem) {
    Covariance noise = problem.typical().noise();
    if (!problem.model().bounds().isNone()) {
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
  public Blocks<double[][]> start(Law prior, Workspace workspace, Draws draws) {
    return strips(prior.mean().length).draw(prior, workspace, draws);
  }

  @Override
  public Step<Blocks<double[][]>> assimilate(Blocks<double[][]> belief, Cycle cycle) {
    ComponentStrips strips = strips(cycle.dimension());
    Normal prior = cycle.opening();
    Observations observation = cycle.observation();
    Verifier verifier = cycle.verifier();
    Draws draws = cycle.draws();
    boolean opens = prior != null && prior.variance().isDiagonal();
    Covariance noise = opens ? requireNonNull(prior).variance() : cycle.transition().noise();
    Blocks<double[][]> drifted =
        opens ? atMean(belief, strips, requireNonNull(prior)) : strips.move(belief, cycle, false);
    Blocks<Grown> grown =
        drifted.map((i, rows) -> grow(strips, i, rows, noise, observation, draws)).keep();
    DacNode root =
        grown.reduce(
            (i, strip) ->
                strip.top.with(
                    new double[][] {IntStream.range(0, members).asDoubleStream().toArray()}),
            (left, right) -> left.merge(right, merge, draws));
    LogWeights.requireAlive(root.logLikelihood());
    double[][] numbers = root.rows();
    int[] parents = root.parents();
    Blocks<Analysed> analysed =
        grown.map((i, strip) -> assemble(strips, i, strip, numbers[i], parents, verifier)).keep();
    Findings all = analysed.reduce((i, strip) -> strip.findings, Findings::join);
    Blocks<double[][]> next = analysed.map((i, strip) -> strip.rows);
    LogWeights chances = root.chances();
    return new Step<>(
        next,
        new Diagnosis(
            MemoryWorkspace.SERIAL.single(all.estimate),
            all.scores,
            Innovations.ofComponents(observation, all.estimate.forecast()),
            observation.isEmpty() ? 0 : root.logLikelihood(),
            new Diagnosis.Selection(
                Math.min(members, 1 / chances.concentration()), 1 / chances.sum(), true),
            Extras.of(
                strips.smoothed(next, cycle.place(), all.estimate.analysis()),
                () ->
                    new Snapshot.Pair(
                        strips.snapshot(strips.move(belief, cycle, true)),
                        strips.snapshot(next)))));
  }

  /** The prior is its mean plus noise, which the leaves can draw. */
  private Blocks<double[][]> atMean(
      Blocks<double[][]> belief, ComponentStrips strips, Normal prior) {
    double[] mean = prior.mean();
    return belief.map(
        (i, rows) ->
            Rows.filled(Arrays.copyOfRange(mean, strips.start(i), strips.start(i + 1)), members));
  }

  private Grown grow(
      ComponentStrips strips,
      int strip,
      double[][] rows,
      Covariance noise,
      Observations all,
      Draws draws) {
    int first = strips.start(strip);
    int size = strips.size(strip);
    List<Observations> sites = BlockObservations.of(all, first, first + size, 1);
    double[][] frame = BlockObservations.frame(strips.dimension(), members);
    double[] variances = new double[size];
    Blocks.Merger<DacNode> merger = (left, right) -> left.merge(right, merge, draws);
    ReductionTree<DacNode> tree =
        ReductionTree.of(
            0,
            sites.iterator(),
            (i, site) -> {
              double deviation = noise.root().pivot(first + i);
              variances[i] = deviation * deviation;
              frame[first + i] = rows[i].clone();
              draws.stream(Draws.Purpose.PROPOSAL, first + i)
                  .addNormals(frame[first + i], deviation);
              double[] logs = new double[members];
              site.addLogDensity(frame, logs);
              return DacNode.leaf(first + i, rows[i], deviation, frame[first + i], logs);
            },
            merger);
    return new Grown(
        tree.finish(merger),
        Arrays.copyOfRange(rows, size, rows.length),
        strips.moments(strips.state(strip, rows, -1)).plusNoise(variances));
  }

  private Analysed assemble(
      ComponentStrips strips,
      int strip,
      Grown grown,
      double[] numbers,
      int[] parents,
      Verifier verifier) {
    double[][] states =
        AncestorIndices.gather(
            grown.top.rows(), Arrays.stream(numbers).mapToInt(j -> (int) j).toArray());
    Moments analysis = strips.moments(states);
    Verifier own = verifier.slice(strips.start(strip), strips.start(strip + 1));
    return new Analysed(
        Rows.stack(states, AncestorIndices.gather(grown.past, parents)),
        new Findings(
            new Diagnosis.Estimate(strips.start(strip), grown.forecast, analysis),
            own.judge(analysis, own.measure(states, Vectors.ones(members), members))));
  }

  @Override
  public boolean smooths() {
    return lag.cycles() > 0;
  }

  @Override
  public Filter<?> unsmoothed() {
    return new DacSmc(members, merge, Lag.NONE);
  }
}
