package org.spindrift.experiment.read;

import java.util.List;
import org.spindrift.method.Filter;
import org.spindrift.method.particle.Ancestry;
import org.spindrift.method.particle.BlockParticleFilter;
import org.spindrift.method.particle.BlockTaper;
import org.spindrift.method.particle.DacMerge;
import org.spindrift.method.particle.DacSmc;
import org.spindrift.method.particle.NestedSmc;
import org.spindrift.method.particle.ParticleFilter;
import org.spindrift.method.particle.Proposal;
import org.spindrift.method.particle.Resampling;
import org.spindrift.method.particle.StandardProposal;
import org.spindrift.model.ModelKeys;
import org.spindrift.settings.Key;
import org.spindrift.settings.Kind;
import org.spindrift.settings.Section;

/** Reads the particle filters. */
final class ParticleReader {
  private static final int MOST_AT_HAND = 10_000_000;

  /** All N² pairs of a merge must fit in one array. */
  private static final int MOST_MERGED = 40_000;

  private static final Key RESAMPLING =
      Key.of("resampling", "systematic", "systematic, stratified, residual or multinomial");
  private static final Key GENEALOGY =
      Key.of(
          "genealogy", "false", "count the surviving ancestors, and write each particle's parent");
  private static final Key JITTER =
      Key.of(
          "jitter",
          "0",
          "spread copies by this times N^(-1/(dimension + 4)) of the cloud's deviation");
  private static final String RESAMPLE_BELOW =
      "resample when ESS is at most this share of members; 0 never, 1 always";

  static final List<Kind<MethodReader.Context, Filter<?>>> KINDS =
      List.of(
          new Kind<>(
              "particle",
              "sequential Monte Carlo: SIS, SIR, auxiliary and fully adapted",
              Key.join(
                  MethodReader.FIXED_LAG,
                  Key.of("members", "1000", "number of particles"),
                  Key.of("proposal", "prior", "prior, optimal, auxiliary or fully-adapted"),
                  Key.of("resample-below", "0.5", RESAMPLE_BELOW),
                  RESAMPLING,
                  JITTER,
                  GENEALOGY),
              (method, context) ->
                  smc(
                      method,
                      method.choice("proposal", StandardProposal.class),
                      method.atLeast("jitter", 0))),
          new Kind<>(
              "block-particle",
              "a particle filter that weights and resamples each block of components by itself",
              Key.join(
                  MethodReader.FIXED_LAG,
                  Key.of("members", "100", "number of particles"),
                  Key.of("block-size", "4", "neighbouring components in a block"),
                  Key.optional(
                      "localization", "none", "let the values near a block weigh on it too"),
                  Key.of("jitter", "0", "as for particle, with the block size for the dimension")),
              (method, context) ->
                  new BlockParticleFilter(
                      method.whole("members", 1, MOST_AT_HAND),
                      blockSize(method),
                      method.atLeast("jitter", 0),
                      MethodReader.lag(method),
                      method.has("localization")
                          ? BlockTaper.of(
                              context.geometry(),
                              blockSize(method),
                              EnsembleReader.halfWidth(method))
                          : null)),
          new Kind<>(
              "nested-smc",
              "a fully adapted filter whose proposal is an inner filter along the components",
              Key.join(
                  MethodReader.FIXED_LAG,
                  Key.of("members", "100", "number of outer particles"),
                  Key.of("inner", "100", "number of inner particles for each outer one"),
                  Key.of("resample-below", "1", RESAMPLE_BELOW),
                  RESAMPLING,
                  GENEALOGY),
              (method, context) ->
                  smc(method, new NestedSmc(method.whole("inner", 1, MOST_AT_HAND)), 0)),
          new Kind<>(
              "dac-smc",
              "divide-and-conquer SMC, which merges components along a binary tree",
              Key.join(
                  MethodReader.FIXED_LAG,
                  Key.of("members", "100", "number of particles"),
                  Key.of("merge", "lightweight", "lightweight (cost N^2) or exact (N^3)")),
              (method, context) ->
                  new DacSmc(
                      method.whole("members", 1, MOST_MERGED),
                      method.choice("merge", DacMerge.class),
                      MethodReader.lag(method))));

  private ParticleReader() {}

  private static Filter<?> smc(Section method, Proposal proposer, double jitter) {
    return new ParticleFilter(
        method.whole("members", 1, MethodReader.MOST_MEMBERS),
        proposer,
        method.within("resample-below", 0, 1),
        method.choice("resampling", Resampling.class),
        jitter,
        new Ancestry(MethodReader.lag(method), method.flag("genealogy")));
  }

  private static int blockSize(Section method) {
    return method.whole("block-size", 1, ModelKeys.MOST_COMPONENTS);
  }
}
