package org.spindrift.method.particle;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.spindrift.blocks.Blocks;
import org.spindrift.blocks.MemoryWorkspace;
import org.spindrift.blocks.ReductionTree;
import org.spindrift.blocks.Workspace;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.linalg.LinearMap;
import org.spindrift.math.random.Draws;
import org.spindrift.math.random.RandomStream;
import org.spindrift.math.statistics.Law;
import org.spindrift.math.statistics.Moments;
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
 * The block particle filter (Rebeschini and van Handel 2015). Whole particles are moved, and then
 * each block of components is weighted by its own observations and resampled by itself. Its error
 * does not grow with the dimension, but cutting the links between blocks leaves a bias.
 *
 * @param jitter copies are spread by this factor × N^(−1/(block size + 4)) of each deviation
 * @param taper row b holds the power to which each block's likelihood weighs on block b; null for
 *     its own alone
 */
public record BlockParticleFilter(
    int members, int blockSize, double jitter, Lag lag, @Nullable LinearMap taper)
    implements RowFilter {
  /** A strip's forecast, with the tapered log-weights of its blocks if there is a taper. */
  private record Moved(double[][] rows, double[][] logs) implements Serializable {}

  /** What some blocks add to a cycle's diagnosis. The ESS is summed over the observed ones. */
  private record Findings(
      Diagnosis.Estimate estimate,
      Scores scores,
      double logLikelihood,
      int observed,
      double ess,
      double largest)
      implements Serializable {
    Findings join(Findings next) {
      return new Findings(
          estimate.join(next.estimate),
          scores.plus(next.scores),
          logLikelihood + next.logLikelihood,
          observed + next.observed,
          ess + next.ess,
          Math.max(largest, next.largest));
    }
  }

  private record Analysed(double[][] rows, Findings findings) implements Serializable {}

  /** One block before resampling. */
  private record Weighted(
      int first, double[][] states, LogWeights weights, boolean isObserved, double logLikelihood) {
    Snapshot.Patch patch() {
      return new Snapshot.Patch(
          0, first, states, Vectors.affine(weights.relative(), 1 / weights.sum(), 0));
    }
  }

  private ComponentStrips strips(int dimension) {
    return ComponentStrips.of(members, dimension, Math.min(dimension, blockSize), lag);
  }

  @Override
  public Optional<String> refusal(Problem problem) {
    return BlockObservations.fault(problem.observationModel(), blockSize)
        .map(fault -> "needs " + fault);
  }

  @Override
  public Cost cost(Problem problem) {
    ComponentStrips strips = strips(problem.dimension());
    return new Cost(
        members * (problem.typical().operations() + 400.0 * problem.dimension()),
        strips.bytes(problem),
        0,
        strips.count());
  }

  @Override
  public Blocks<double[][]> start(Law prior, Workspace workspace, Draws draws) {
    return strips(prior.mean().length).draw(prior, workspace, draws);
  }

  @Override
  public Step<Blocks<double[][]>> assimilate(Blocks<double[][]> belief, Cycle cycle) {
    ComponentStrips strips = strips(cycle.dimension());
    Observations observation = cycle.observation();
    Verifier verifier = cycle.verifier();
    Draws draws = cycle.draws();
    Blocks<double[][]> forecast = strips.move(belief, cycle, true);
    Blocks<Moved> moved =
        taper == null
            ? forecast.map((i, rows) -> new Moved(rows, new double[0][]))
            : forecast.zip(
                strips.byRun(forecast, blockSize, states -> tapered(states, observation)),
                (i, rows, logs) -> new Moved(rows, logs));
    Blocks<Analysed> analysed =
        moved.map((i, strip) -> analyse(strips, i, strip, observation, verifier, draws)).keep();
    Findings all = analysed.reduce((i, strip) -> strip.findings, Findings::join);
    LogWeights.requireAlive(all.logLikelihood);
    Blocks<double[][]> next = analysed.map((i, strip) -> strip.rows);
    Blocks<List<Snapshot.Patch>> patches =
        moved.map(
            (i, strip) ->
                weigh(strips, i, strip, observation).stream().map(Weighted::patch).toList());
    return new Step<>(
        next,
        new Diagnosis(
            MemoryWorkspace.SERIAL.single(all.estimate),
            all.scores,
            Innovations.ofComponents(observation, all.estimate.forecast()),
            all.logLikelihood,
            new Diagnosis.Selection(
                all.observed == 0 ? members : all.ess / all.observed,
                all.largest,
                all.observed > 0),
            Extras.of(
                strips.smoothed(next, cycle.place(), all.estimate.analysis()),
                () -> new Snapshot.Pair(strips.snapshot(forecast), new Snapshot(patches)))));
  }

  /** For each block, the log-weights of some whole particles. */
  private double[][] tapered(double[][] states, Observations all) {
    List<Observations> blocks = BlockObservations.of(all, 0, states.length, blockSize);
    double[][] logs = Rows.zeros(blocks.size(), states[0].length);
    for (int block = 0; block < logs.length; block++) {
      if (!blocks.get(block).isEmpty()) {
        blocks.get(block).addLogDensity(states, logs[block]);
      }
    }
    return Objects.requireNonNull(taper).times(logs);
  }

  private List<Weighted> weigh(ComponentStrips strips, int strip, Moved moved, Observations all) {
    int first = strips.start(strip);
    int end = strips.start(strip + 1);
    double[][] frame = BlockObservations.frame(strips.dimension(), members);
    System.arraycopy(moved.rows, 0, frame, first, end - first);
    List<Weighted> blocks = new ArrayList<>();
    for (Observations own : BlockObservations.of(all, first, end, blockSize)) {
      LogWeights weights = LogWeights.equal(members, members);
      if (!own.isEmpty()) {
        double[] logs = weights.values();
        own.addLogDensity(frame, logs);
        weights = LogWeights.of(logs, 0);
      }
      // Tapered weights count a value many times, so the likelihood stays the block's own.
      double logLikelihood = own.isEmpty() ? 0 : weights.logTotal();
      boolean isReached =
          taper != null && Arrays.stream(moved.logs[blocks.size()]).anyMatch(log -> log != 0);
      if (isReached) {
        weights = LogWeights.of(moved.logs[blocks.size()].clone(), 0);
        logLikelihood = Double.isFinite(weights.logTotal()) ? logLikelihood : weights.logTotal();
      }
      int from = first + blocks.size() * blockSize;
      double[][] states = Arrays.copyOfRange(frame, from, from + Math.min(end - from, blockSize));
      blocks.add(new Weighted(from, states, weights, isReached || !own.isEmpty(), logLikelihood));
    }
    return blocks;
  }

  private Analysed analyse(
      ComponentStrips strips,
      int strip,
      Moved moved,
      Observations all,
      Verifier verifier,
      Draws draws) {
    double[][] rows = moved.rows;
    double[][] next = rows.clone();
    List<Findings> findings = new ArrayList<>();
    for (Weighted block : weigh(strips, strip, moved, all)) {
      Findings found = judge(strips, block, verifier);
      findings.add(found);
      if (block.isObserved) {
        RandomStream random = draws.stream(Draws.Purpose.RESAMPLING, block.first);
        // Survivors keep their places, so that as few particles as can be are cut at a border.
        int[] picks =
            AncestorIndices.inPlace(
                AncestorIndices.systematic(block.weights.relative(), members, random));
        int from = block.first - strips.start(strip);
        for (int i = from; i < from + block.states.length; i++) {
          for (int row = i; row < rows.length; row += strips.size(strip)) {
            next[row] = AncestorIndices.gather(rows[row], picks);
          }
        }
        if (jitter > 0 && members > 1) {
          shake(Arrays.copyOfRange(next, from, from + block.states.length), picks, found, random);
        }
      }
    }
    return new Analysed(next, ReductionTree.reduce(findings, Findings::join));
  }

  private static Findings judge(ComponentStrips strips, Weighted block, Verifier verifier) {
    LogWeights weights = block.weights;
    Moments analysis = Moments.of(block.states, weights.relative(), weights.sum());
    Verifier own = verifier.slice(block.first, block.first + block.states.length);
    return new Findings(
        new Diagnosis.Estimate(block.first, strips.moments(block.states), analysis),
        own.judge(analysis, own.measure(block.states, weights.relative(), weights.sum())),
        block.logLikelihood,
        block.isObserved ? 1 : 0,
        block.isObserved ? 1 / weights.concentration() : 0,
        1 / weights.sum());
  }

  /** Moves the copies, and leaves the survivors where they are. */
  private void shake(double[][] states, int[] picks, Findings found, RandomStream random) {
    boolean isCollapsed = 1 / found.ess > LogWeights.COLLAPSED;
    Moments cloud = isCollapsed ? found.estimate.forecast() : found.estimate.analysis();
    double share =
        ParticleFilter.spreading(
            jitter, members, states.length, isCollapsed ? 1.0 / members : 1 / found.ess);
    for (int i = 0; i < states.length; i++) {
      double deviation = Math.sqrt(share * cloud.variance()[i]);
      for (int j = 0; j < members; j++) {
        states[i][j] += picks[j] == j ? 0 : deviation * random.normal();
      }
    }
  }

  @Override
  public boolean smooths() {
    return lag.cycles() > 0;
  }

  @Override
  public Filter<?> unsmoothed() {
    return new BlockParticleFilter(members, blockSize, jitter, Lag.NONE, taper);
  }
}
