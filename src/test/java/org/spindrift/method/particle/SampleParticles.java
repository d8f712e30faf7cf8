package org.spindrift.method.particle;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.spindrift.blocks.Blocks;
import org.spindrift.blocks.MemoryWorkspace;
import org.spindrift.blocks.Split;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.random.Draws;
import org.spindrift.method.CycleOutcome;
import org.spindrift.method.LogWeights;
import org.spindrift.method.Outcome;
import org.spindrift.method.Setting;
import org.spindrift.model.Bounds;

/** Particles of one component, placed and weighted by hand. */
final class SampleParticles {
  private SampleParticles() {}

  static Blocks<Particles> equal(double... states) {
    return of(
        Split.ofMembers(states.length, 1),
        states,
        Vectors.filled(states.length, 1.0 / states.length));
  }

  /** Each particle's state is its index. */
  static Blocks<Particles> numbered(Split split, double... weights) {
    return of(split, IntStream.range(0, weights.length).asDoubleStream().toArray(), weights);
  }

  static Blocks<Particles> of(Split split, double[] states, double[] weights) {
    return MemoryWorkspace.SERIAL
        .create(
            split.count(),
            i -> {
              int from = split.start(i);
              int to = split.start(i + 1);
              return new Particles(
                  new double[][] {Arrays.copyOfRange(states, from, to)},
                  LogWeights.of(Arrays.stream(weights, from, to).map(Math::log).toArray(), 0));
            })
        .cache();
  }

  static WeightSummary summary(Blocks<Particles> cloud) {
    return cloud.reduce((i, block) -> WeightSummary.of(block, false), WeightSummary::merge);
  }

  static double[] states(Blocks<Particles> cloud) {
    return Outcome.row(cloud.map((i, block) -> block.states()), 0);
  }

  static double[] weights(Blocks<Particles> cloud) {
    return cloud.collect().stream()
        .flatMapToDouble(block -> Arrays.stream(block.weights().values()))
        .map(Math::exp)
        .toArray();
  }

  static ResamplingShuffle exchange(Split split, Resampling.Offspring offspring) {
    return new ResamplingShuffle(
        split, offspring, Covariance.diagonal(0), Bounds.NONE, Draws.of(1, 0, 1));
  }

  /** How often each of some numbered particles appears. */
  static double[] copies(Blocks<Particles> cloud) {
    double[] states = states(cloud);
    double[] copies = new double[states.length];
    for (double state : states) {
      copies[(int) state]++;
    }
    return copies;
  }

  /** Uneven weights that sum to 1, with scattered zeros and a run of them. */
  static double[] ragged(int count, Random random) {
    double[] weights = random.doubles(count).map(u -> u < 0.2 ? 0 : Math.pow(u, 4)).toArray();
    int from = random.nextInt(count);
    Arrays.fill(weights, from, Math.min(count, from + count / 3), 0);
    weights[random.nextInt(count)] = 1;
    return Vectors.affine(weights, 1 / Arrays.stream(weights).sum(), 0);
  }

  /** The second cycle of a filter that starts from these particles. Its belief is the next ones. */
  static CycleOutcome<Blocks<Particles>> step(
      Setting setting,
      ParticleFilter filter,
      Blocks<Particles> particles,
      long seed,
      double value) {
    var outcome =
        setting.assimilate(
            filter, filter.restore(particles.map((i, block) -> block.toRows()), 1), seed, 2, value);
    return new CycleOutcome<>(
        filter.save(outcome.belief()).map((i, rows) -> Particles.fromRows(rows)),
        outcome.forecast(),
        outcome.analysis(),
        outcome.scores(),
        outcome.diagnostics(),
        outcome.smoothed());
  }

  static CycleOutcome<Blocks<Particles>> step(
      Setting setting, ParticleFilter filter, Blocks<Particles> particles, double value) {
    return step(setting, filter, particles, 1, value);
  }
}
