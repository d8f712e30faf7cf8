package org.spindrift.method.particle;

import static java.util.Objects.requireNonNull;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.spindrift.blocks.Blocks;
import org.spindrift.blocks.ReductionTree;
import org.spindrift.blocks.SummarisedBlocks;
import org.spindrift.blocks.Workspace;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.linalg.LinearMap;
import org.spindrift.math.random.Draws;
import org.spindrift.math.random.RandomStream;
import org.spindrift.math.statistics.Law;
import org.spindrift.math.statistics.Moments;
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
import org.spindrift.method.ensemble.Localization;
import org.spindrift.model.Transition;
import org.spindrift.observation.Observations;
import org.spindrift.settings.Key;
import org.spindrift.settings.Kind;
import org.spindrift.settings.Section;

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
    implements Filter<StripParticles> {
  public static final Kind<MethodContext, Filter<?>> KIND =
      new Kind<>(
          "block-particle",
          "a particle filter that weights and resamples each block of components by itself",
          Key.join(
              Lag.KEYS,
              Key.of("members", "100", "number of particles"),
              Key.of("block-size", "4", "neighbouring components in a block"),
              Key.optional(
                  "localization", "none", "also weight each block by the observations near it"),
              Key.of("jitter", "0", "as for particle, with the block size for the dimension")),
          BlockParticleFilter::read);

  /** What the driver learns of some blocks. The ESS is summed over the observed ones. */
  private record Summary(
      StripParticles.Marginals moments,
      double logLikelihood,
      int observed,
      double ess,
      double largest)
      implements Serializable {
    Summary join(Summary next) {
      return new Summary(
          moments.join(next.moments),
          logLikelihood + next.logLikelihood,
          observed + next.observed,
          ess + next.ess,
          Math.max(largest, next.largest));
    }
  }

  /** One block before resampling. */
  private record WeightedBlock(ComponentEstimate.Part part, Summary summary)
      implements Serializable {}

  /** A strip's forecast, with its weighted blocks. */
  private record WeightedStrip(double[][] rows, List<WeightedBlock> blocks)
      implements Serializable {}

  private static BlockParticleFilter read(Section method, MethodContext context) {
    int members = method.whole("members", 1, 10_000_000);
    int blockSize = method.whole("block-size", 1, 100_000_000);
    return new BlockParticleFilter(
        members,
        blockSize,
        method.atLeast("jitter", 0),
        Lag.read(method, context),
        method.has("localization")
            ? BlockTaper.of(
                context.geometry(), blockSize, Localization.read(method, context).halfWidth())
            : null);
  }

  private ComponentStrips strips(int dimension) {
    return ComponentStrips.of(members, dimension, Math.min(dimension, blockSize), lag);
  }

  @Override
  public StripParticles start(Law prior, Workspace workspace, Draws draws) {
    return restore(strips(prior.mean().length).draw(prior, workspace, draws), prior.mean().length);
  }

  @Override
  public StripParticles forecast(StripParticles belief, Transition transition, Cycle cycle) {
    return belief.forecast(transition, cycle, true);
  }

  @Override
  public Moments predict(StripParticles belief, Observations observations) {
    return belief.predict(observations);
  }

  @Override
  public Analysis<StripParticles> analyse(
      StripParticles forecast, Observations observations, Cycle cycle) {
    ComponentStrips strips = forecast.strips();
    Draws draws = cycle.draws();
    Blocks<double[][]> rows = forecast.rows().get();
    Blocks<WeightedStrip> weighted =
        taper == null
            ? rows.map((i, own) -> weigh(strips, i, own, new double[0][], observations))
            : rows.zip(
                strips.byRun(rows, blockSize, states -> taperedLogWeights(states, observations)),
                (i, own, logs) -> weigh(strips, i, own, logs, observations));
    SummarisedBlocks<WeightedStrip, Summary> all =
        new SummarisedBlocks<>(
            weighted.cache(),
            (i, strip) ->
                ReductionTree.reduce(
                    strip.blocks.stream().map(WeightedBlock::summary).toList(), Summary::join),
            Summary::join);
    StripParticles analysis =
        StripParticles.of(
            strips,
            all.blocks().map((i, strip) -> resample(strips, i, strip, draws)),
            new ComponentEstimate(
                ComponentEstimate.Form.PARTICLES,
                all.view((i, strip) -> strip.blocks.stream().map(WeightedBlock::part).toList()),
                () -> ComponentMoments.whole(all.summary().moments.analysis())));
    return new Analysis<>(
        analysis,
        () -> diagnostics(all.summary(), observations),
        lag.smoothed(cycle, analysis::past, analysis));
  }

  private Diagnostics diagnostics(Summary all, Observations observations) {
    LogWeights.requirePositive(all.logLikelihood);
    return new Diagnostics(
            all.moments.forecast(), all.moments.innovations(observations), all.logLikelihood)
        .with(
            new Diagnostics.Weights(
                all.observed == 0 ? members : all.ess / all.observed,
                all.largest,
                all.observed > 0),
            null);
  }

  /** For each block, the log-weights of some whole particles. */
  private double[][] taperedLogWeights(double[][] states, Observations all) {
    List<Observations> blocks = BlockObservations.of(all, 0, states.length, blockSize);
    double[][] logs = Rows.zeros(blocks.size(), states[0].length);
    for (int block = 0; block < logs.length; block++) {
      if (!blocks.get(block).isEmpty()) {
        blocks.get(block).addLogDensity(states, logs[block]);
      }
    }
    return requireNonNull(taper).times(logs);
  }

  private WeightedStrip weigh(
      ComponentStrips strips, int strip, double[][] rows, double[][] tapered, Observations all) {
    int first = strips.start(strip);
    int end = strips.start(strip + 1);
    double[][] frame = BlockObservations.frame(strips.dimension(), members);
    System.arraycopy(rows, 0, frame, first, end - first);
    List<WeightedBlock> blocks = new ArrayList<>();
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
          taper != null && Arrays.stream(tapered[blocks.size()]).anyMatch(log -> log != 0);
      if (isReached) {
        weights = LogWeights.of(tapered[blocks.size()].clone(), 0);
        logLikelihood = Double.isFinite(weights.logTotal()) ? logLikelihood : weights.logTotal();
      }
      int from = first + blocks.size() * blockSize;
      double[][] states = Arrays.copyOfRange(frame, from, from + Math.min(end - from, blockSize));
      ComponentEstimate.Part part =
          StripParticles.part(from, states, weights.relative(), weights.sum());
      boolean isObserved = isReached || !own.isEmpty();
      blocks.add(
          new WeightedBlock(
              part,
              new Summary(
                  new StripParticles.Marginals(strips.moments(states), part.moments()),
                  logLikelihood,
                  isObserved ? 1 : 0,
                  isObserved ? 1 / weights.concentration() : 0,
                  1 / weights.sum())));
    }
    return new WeightedStrip(rows, blocks);
  }

  private double[][] resample(
      ComponentStrips strips, int strip, WeightedStrip weighted, Draws draws) {
    double[][] next = weighted.rows.clone();
    for (WeightedBlock block : weighted.blocks) {
      if (block.summary.observed > 0) {
        RandomStream random = draws.stream(Draws.Purpose.RESAMPLING, block.part.first());
        // Survivors keep their places, so that as few particles as can be are cut at a border.
        int[] ancestors =
            AncestorIndices.inPlace(
                AncestorIndices.systematic(block.part.weights(), members, random));
        int from = block.part.first() - strips.start(strip);
        int to = from + block.part.members().length;
        for (int i = from; i < to; i++) {
          for (int row = i; row < next.length; row += strips.size(strip)) {
            next[row] = AncestorIndices.gather(weighted.rows[row], ancestors);
          }
        }
        if (jitter > 0 && members > 1) {
          addJitter(Arrays.copyOfRange(next, from, to), ancestors, block.summary, random);
        }
      }
    }
    return next;
  }

  /** Moves the copies, and leaves the survivors where they are. */
  private void addJitter(double[][] states, int[] ancestors, Summary block, RandomStream random) {
    boolean isCollapsed = 1 / block.ess > LogWeights.COLLAPSED;
    Moments moments = isCollapsed ? block.moments.forecast() : block.moments.analysis();
    double share =
        ParticleFilter.jitterShare(
            jitter, members, states.length, isCollapsed ? 1.0 / members : 1 / block.ess);
    for (int i = 0; i < states.length; i++) {
      double deviation = Math.sqrt(share * moments.variance()[i]);
      for (int j = 0; j < members; j++) {
        states[i][j] += ancestors[j] == j ? 0 : deviation * random.normal();
      }
    }
  }

  @Override
  public Estimate estimate(StripParticles belief) {
    return belief.estimate();
  }

  @Override
  public Blocks<double[][]> save(StripParticles belief) {
    return belief.rows().get();
  }

  @Override
  public StripParticles restore(Blocks<double[][]> saved, int dimension) {
    return StripParticles.of(strips(dimension), saved, null);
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
  public boolean smooths() {
    return lag.cycles() > 0;
  }
}
