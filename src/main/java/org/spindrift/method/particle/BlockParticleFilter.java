package org.spindrift.method.particle;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.spindrift.blocks.Blocks;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.linalg.LinearMap;
import org.spindrift.math.random.Draws;
import org.spindrift.math.random.RandomStream;
import org.spindrift.math.statistics.Moments;
import org.spindrift.method.Analysis;
import org.spindrift.method.ComponentEstimate.Part;
import org.spindrift.method.Cost;
import org.spindrift.method.Cycle;
import org.spindrift.method.Filter;
import org.spindrift.method.Lag;
import org.spindrift.method.LogWeights;
import org.spindrift.method.MethodContext;
import org.spindrift.method.Problem;
import org.spindrift.method.ensemble.SensorLocalization;
import org.spindrift.method.ensemble.local.Localization;
import org.spindrift.model.Bounds;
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
    implements StripFilter {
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

  private static BlockParticleFilter read(Section method, MethodContext context) {
    int members = method.whole("members", 1, 10_000_000);
    int size = method.whole("block-size", 1, 100_000_000);
    method.require(
        SensorLocalization.of(context).isEmpty(),
        "type",
        "cannot honour a sensor's position or half-width; remove those, or use type = letkf");
    LinearMap taper = null;
    if (method.has("localization")) {
      double halfWidth = Localization.readHalfWidth(method);
      taper = BlockObservations.taper(context.geometry(), size, halfWidth);
    }
    return new BlockParticleFilter(
        members, size, method.atLeast("jitter", 0), Lag.read(method, context), taper);
  }

  @Override
  public ComponentStrips strips(int dimension) {
    return ComponentStrips.of(members, dimension, blockSize, lag);
  }

  @Override
  public StripParticles forecast(StripParticles belief, Transition transition, Cycle cycle) {
    return belief.forecast(transition, cycle, null);
  }

  @Override
  public Analysis<StripParticles> analyse(StripParticles forecast, Observations all, Cycle cycle) {
    ComponentStrips strips = forecast.strips();
    Draws draws = cycle.draws();
    Bounds bounds = cycle.bounds();
    Blocks<double[][]> rows = taper == null ? forecast.rows().get() : forecast.rows().cache();
    Blocks<WeightedStrip> weighted =
        taper == null
            ? rows.map((i, own) -> weigh(strips, i, own, new double[0][], all))
            : rows.zip(
                strips
                    .byBlock(blockSize)
                    .toStrips(
                        strips
                            .toMembers(forecast.noisyRows().get())
                            .map((i, states) -> taperedLogs(states, all))),
                (i, own, logs) -> weigh(strips, i, own, logs, all));
    return analysis(
        strips, weighted, (i, strip) -> resample(strip, strips.size(i), bounds, draws), all, cycle);
  }

  /** For each block, the log-weights of some whole particles. */
  private double[][] taperedLogs(double[][] states, Observations all) {
    List<Observations> blocks = BlockObservations.of(all, 0, states.length, blockSize);
    double[][] logs = Rows.zeros(blocks.size(), states[0].length);
    for (int block = 0; block < logs.length; block++) {
      if (!blocks.get(block).isEmpty()) {
        Weighting.addLogDensity(blocks.get(block), states, logs[block]);
      }
    }
    // A taper of 0 must not meet the log of a weight of 0.
    for (double[] row : logs) {
      Arrays.setAll(row, j -> Math.max(-Double.MAX_VALUE, row[j]));
    }
    return requireNonNull(taper).times(logs);
  }

  private WeightedStrip weigh(
      ComponentStrips strips, int strip, double[][] moved, double[][] tapered, Observations all) {
    ComponentStrips.Survivors survivors = strips.survivors(strip, moved);
    double[][] rows = survivors.rows();
    double[][] frame = BlockObservations.frame(strips.dimension(), members);
    System.arraycopy(rows, 0, frame, strips.start(strip), strips.size(strip));
    List<Part> parts = new ArrayList<>();
    List<Summary> summaries = new ArrayList<>();
    for (Observations own : strips.observations(strip, all, blockSize)) {
      int block = parts.size();
      BlockObservations.Weighed weighed = BlockObservations.weigh(own, frame);
      LogWeights weights = weighed.weights();
      // Tapered weights count a value many times, so the likelihood stays the block's own.
      double logLikelihood = own.isEmpty() ? 0 : weights.logTotal();
      int observed = own.isEmpty() ? 0 : 1;
      if (taper != null && Arrays.stream(tapered[block]).anyMatch(log -> log != 0)) {
        weights = LogWeights.of(tapered[block], 0);
        logLikelihood = Double.isFinite(weights.logTotal()) ? logLikelihood : weights.logTotal();
        observed = 1;
      }
      int from = strips.start(strip) + block * blockSize;
      double[][] states =
          Arrays.copyOfRange(frame, from, Math.min(strips.start(strip + 1), from + blockSize));
      Moments moments = Moments.of(states, weights.relative(), weights.sum());
      parts.add(new Part(from, moments, states, weights.relative(), weights.sum()));
      double ess = observed == 0 ? 0 : 1 / weights.concentration();
      summaries.add(
          new Summary(
              strips.moments(states),
              moments,
              logLikelihood,
              observed,
              ess,
              1 / weights.sum(),
              weighed.lost()));
    }
    summaries.set(0, summaries.get(0).after(survivors));
    return new WeightedStrip(rows, parts, summaries);
  }

  /** Resamples each observed block of a strip of {@code size} components, with its past states. */
  private double[][] resample(WeightedStrip strip, int size, Bounds bounds, Draws draws) {
    double[][] next = strip.rows().clone();
    for (int block = 0; block < strip.parts().size(); block++) {
      Part part = strip.parts().get(block);
      Summary summary = strip.summaries().get(block);
      if (summary.observed() > 0) {
        RandomStream random = draws.stream(Draws.Purpose.RESAMPLING, part.first());
        // Survivors keep their places, so that as few particles as can be are cut at a border.
        int[] ancestors =
            AncestorIndices.inPlace(AncestorIndices.systematic(part.weights(), members, random));
        int from = block * blockSize;
        int to = from + part.members().length;
        for (int i = from; i < to; i++) {
          for (int row = i; row < next.length; row += size) {
            next[row] = AncestorIndices.gather(next[row], ancestors);
          }
        }
        if (jitter > 0 && members > 1) {
          double[][] states = Arrays.copyOfRange(next, from, to);
          addJitter(states, ancestors, summary, random);
          bounds.slice(part.first(), part.first() + states.length).clip(states);
        }
      }
    }
    return next;
  }

  /** Moves the copies, and leaves the survivors where they are. */
  private void addJitter(double[][] states, int[] ancestors, Summary block, RandomStream random) {
    boolean isCollapsed = 1 / block.ess() > LogWeights.COLLAPSED;
    Moments moments = isCollapsed ? block.forecast() : block.analysis();
    double concentration = 1 / (isCollapsed ? members : block.ess());
    double share = ParticleFilter.jitterShare(jitter, members, states.length, concentration);
    for (int i = 0; i < states.length; i++) {
      double deviation = Math.sqrt(share * moments.variance()[i]);
      for (int j = 0; j < members; j++) {
        states[i][j] += ancestors[j] == j ? 0 : deviation * random.normal();
      }
    }
  }

  @Override
  public Optional<String> refusal(Problem problem) {
    return BlockObservations.refusal(problem.observationModel(), blockSize);
  }

  @Override
  public Cost cost(Problem problem) {
    ComponentStrips strips = strips(problem.dimension());
    double operations = members * (problem.typical().operations() + 400.0 * problem.dimension());
    return new Cost(operations, strips.bytes(problem), 0, strips.count());
  }

  @Override
  public boolean takesAnyOperator() {
    return false;
  }
}
