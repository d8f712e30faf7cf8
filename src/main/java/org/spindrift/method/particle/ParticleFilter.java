package org.spindrift.method.particle;

import static java.util.Objects.requireNonNull;

import java.util.Optional;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.spindrift.blocks.Blocks;
import org.spindrift.blocks.CachedOnDemand;
import org.spindrift.blocks.Split;
import org.spindrift.blocks.SummarisedBlocks;
import org.spindrift.blocks.Workspace;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.random.Draws;
import org.spindrift.math.statistics.Law;
import org.spindrift.math.statistics.Moments;
import org.spindrift.math.statistics.Normal;
import org.spindrift.method.Analysis;
import org.spindrift.method.Cost;
import org.spindrift.method.Cycle;
import org.spindrift.method.Diagnostics;
import org.spindrift.method.Estimate;
import org.spindrift.method.Filter;
import org.spindrift.method.Lag;
import org.spindrift.method.LogWeights;
import org.spindrift.method.LostMembers;
import org.spindrift.method.MemberEstimate;
import org.spindrift.method.MethodContext;
import org.spindrift.method.Problem;
import org.spindrift.model.Transition;
import org.spindrift.observation.ObservationModel;
import org.spindrift.observation.Observations;
import org.spindrift.settings.Key;
import org.spindrift.settings.Kind;
import org.spindrift.settings.Section;

/**
 * Sequential Monte Carlo (Gordon et al. 1993; Doucet et al. 2000): propose, weight, and resample if
 * the effective sample size is low. The weights sum to one between cycles, so their total after
 * weighting is the cycle's likelihood, whether or not the cycle before resampled.
 *
 * @param resampleBelow resample when the effective sample size is at most this share of members
 * @param jitter copies are spread by this factor × N^(−1/(dimension + 4)) of the particles'
 *     deviation
 */
public record ParticleFilter(
    int members,
    Proposal proposal,
    double resampleBelow,
    Resampling resampling,
    double jitter,
    Ancestry ancestry)
    implements Filter<ParticleFilter.Belief> {
  static final String RESAMPLE_BELOW =
      "resample when ESS is at most this share of members; 0 never, 1 always";
  static final Key RESAMPLING =
      Key.of("resampling", "systematic", "systematic, stratified, residual or multinomial");
  static final Key GENEALOGY =
      Key.of(
          "genealogy", "false", "count the surviving ancestors, and write each particle's parent");

  public static final Kind<MethodContext, Filter<?>> KIND =
      new Kind<>(
          "particle",
          "sequential Monte Carlo: SIS, SIR, auxiliary and fully adapted",
          Key.join(
              Lag.KEYS,
              Key.of("members", "1000", "number of particles"),
              Key.of("proposal", "prior", "prior, optimal, auxiliary or fully-adapted"),
              Key.of("resample-below", "0.5", RESAMPLE_BELOW),
              RESAMPLING,
              Key.of(
                  "jitter",
                  "0",
                  "add noise to resampled copies: this times N^(-1/(dimension + 4)) times the"
                      + " particles' standard deviation"),
              GENEALOGY),
          (method, context) ->
              read(method, context, method.choice("proposal", StandardProposal.class)));

  private static final int WIDEST_INNER = 1 << 13;

  /** Weighted particles, or a forecast of them. */
  public sealed interface Belief {}

  /**
   * Particles at f, with the transition's last noise pending.
   *
   * @param inPlace whether their weights may be written over
   */
  private record Forecast(
      CachedOnDemand<Particles> particles, Transition transition, Draws draws, boolean inPlace)
      implements Belief {
    /** For a reader that comes before the analysis. */
    Blocks<Particles> defined() {
      return particles.cache().map((i, block) -> block.withoutUndefined());
    }
  }

  /** Weighted particles, which give the estimate, and those that the next cycle starts from. */
  private final class Weighted implements Belief {
    private final SummarisedBlocks<Particles, WeightSummary> particles;
    private final Split split;

    /** Null until the weights have been summed, which decides whether to resample. */
    private @Nullable Blocks<Particles> next;

    /** Null for particles that are not to be resampled. */
    private final @Nullable Cycle resampledIn;

    Weighted(Blocks<Particles> kept, Split split, @Nullable Cycle resampledIn) {
      boolean withCovariance = jitter > 0 && resampledIn != null;
      particles =
          new SummarisedBlocks<>(
              kept, (i, block) -> WeightSummary.of(block, withCovariance), WeightSummary::merge);
      this.split = split;
      this.resampledIn = resampledIn;
    }

    WeightSummary summary() {
      particles.summary().lost().requireSurvivors(particles.summary().logTotal());
      return particles.summary();
    }

    double ess() {
      return Math.min(members, 1 / summary().concentration());
    }

    boolean resamples() {
      return resampledIn != null && ess() <= resampleBelow * members;
    }

    Blocks<Particles> next() {
      if (next == null) {
        double logTotal = summary().logTotal();
        next =
            resamples()
                ? resample(requireNonNull(resampledIn))
                : particles.blocks().map((i, block) -> block.normalised(logTotal));
      }
      return next;
    }

    private Blocks<Particles> resample(Cycle cycle) {
      Draws draws = cycle.draws();
      Blocks<Particles> blocks = particles.blocks();
      Resampling.Offspring offspring = resampling.plan(blocks, summary(), members, draws);
      return blocks.exchange(
          new ResamplingShuffle(split, offspring, jitterCovariance(), cycle.bounds(), draws));
    }

    /** The kernel of the regularised particle filter (Musso, Oudjane and Le Gland 2001). */
    private Covariance jitterCovariance() {
      WeightSummary summary = summary();
      int dimension = summary.analysis().moments().mean().length;
      if (jitter == 0 || members == 1) {
        return Covariance.isotropic(dimension, 0);
      }
      if (summary.concentration() > LogWeights.COLLAPSED) {
        // One particle has all the weight, and no spread: take that of the unweighted particles.
        int count = members;
        Blocks.Mapper<Particles, WeightSummary> unweighted =
            (i, block) ->
                WeightSummary.of(
                    new Particles(block.states(), LogWeights.equal(block.size(), count)), true);
        summary = particles.blocks().reduce(unweighted, WeightSummary::merge);
      }
      double share = jitterShare(jitter, members, dimension, summary.concentration());
      return Covariance.computed(summary.covariance().times(share));
    }

    Blocks<MemberEstimate.Block> blocks() {
      Split own = split;
      return particles.view(
          (i, block) -> new MemberEstimate.Block(own.start(i), block.states(), block.weights()));
    }
  }

  static ParticleFilter read(Section method, MethodContext context, Proposal proposal) {
    return new ParticleFilter(
        method.whole("members", 1, MethodContext.MOST_MEMBERS),
        proposal,
        method.within("resample-below", 0, 1),
        method.choice("resampling", Resampling.class),
        proposal instanceof StandardProposal ? method.atLeast("jitter", 0) : 0,
        new Ancestry(
            Lag.read(method, context), method.flag("genealogy") && !context.isForLikelihood()));
  }

  /** Offspring in one block share their parent's inner filter, so blocks must not be too small. */
  private Split split(int dimension) {
    long width = Math.min(WIDEST_INNER, (long) dimension * proposal.width());
    return Split.ofMembers(members, (int) Math.max(dimension, width));
  }

  /** Of particles whose weights sum to one. */
  private Weighted normalised(Blocks<Particles> blocks, int dimension) {
    Weighted belief = new Weighted(blocks, split(dimension), null);
    belief.next = blocks;
    return belief;
  }

  @Override
  public Belief start(Law prior, Workspace workspace, Draws draws) {
    Split split = split(prior.mean().length);
    Blocks<Particles> drawn =
        workspace.create(
            split.count(),
            i ->
                new Particles(
                    prior.draw(split.size(i), draws.stream(Draws.Purpose.PRIOR, i)),
                    LogWeights.equal(split.size(i), members)));
    return normalised(drawn, prior.mean().length);
  }

  @Override
  public Belief forecast(Belief belief, Transition transition, Cycle cycle) {
    Split split = split(transition.noise().size());
    int number = cycle.number();
    Blocks<Particles> parents =
        weighted(belief)
            .next()
            .map((i, block) -> ancestry.asParents(block, split.start(i), number));
    Normal prior = cycle.initialLaw();
    if (prior == null || !proposal.conditions(prior.variance())) {
      return move(parents, transition, cycle);
    }
    // The prior is its mean plus noise, so the proposal can draw from p(x | y) at once.
    double[] mean = prior.mean();
    Blocks<Particles> atMean =
        parents.map((i, block) -> block.with(Rows.filled(mean, block.size()), block.weights()));
    return move(
        atMean, Transition.identity(prior.variance()).withBounds(transition.bounds()), cycle);
  }

  private Forecast move(Blocks<Particles> parents, Transition transition, Cycle cycle) {
    Split split = split(transition.noise().size());
    Draws draws = cycle.draws();
    // Spark may compute a block twice, and a smoother keeps the old states. Both need copies.
    boolean inPlace =
        cycle.mayOverwrite() && parents.isLocal() && !smooths() && !proposal.looksAhead();
    Blocks.Mapper<Particles, Particles> advance =
        (i, block) -> {
          double[][] states = inPlace ? block.states() : Rows.copy(block.states());
          transition.advanceWithoutFinalNoise(
              states, split.start(i), draws.stream(Draws.Purpose.MODEL_NOISE, i));
          return block.with(states, block.weights());
        };
    return new Forecast(
        new CachedOnDemand<>(parents.map(advance), false), transition, draws, inPlace);
  }

  /** A forecast's pending noise is drawn as the bootstrap filter would draw it. */
  private Weighted weighted(Belief belief) {
    if (!(belief instanceof Forecast forecast)) {
      return (Weighted) belief;
    }
    Transition transition = forecast.transition;
    Draws draws = forecast.draws;
    Blocks.Mapper<Particles, Particles> addNoise =
        (i, block) ->
            block.with(ForecastMoments.withNoise(i, block, transition, draws), block.weights());
    return normalised(forecast.defined().map(addNoise), transition.noise().size());
  }

  /** Through a linear sensor, unbounded pending noise adds its variance exactly. */
  @Override
  public Moments predict(Belief belief, Observations observations) {
    ObservationModel model = observations.model();
    if (belief instanceof Forecast pending
        && model.isLinear()
        && pending.transition.bounds().isEmpty()) {
      Covariance noise = pending.transition.noise();
      return predict(normalised(pending.defined(), noise.size()), observations)
          .plusNoise(noise.variancesThrough(model.matrix()));
    }
    return MemberEstimate.predict(weighted(belief).blocks(), 0, model);
  }

  @Override
  public Analysis<Belief> analyse(Belief belief, Observations observations, Cycle cycle) {
    ObservationModel model = observations.model();
    if (!(belief instanceof Forecast forecast)) {
      Transition stay = Transition.identity(Covariance.isotropic(model.matrix().columns(), 0));
      return analyse(move(weighted(belief).next(), stay, cycle), observations, cycle);
    }
    Transition transition = forecast.transition;
    Split split = split(transition.noise().size());
    var input =
        new Proposal.Input(transition, observations, cycle.draws(), split, forecast.inPlace);
    Proposal.Moves moves = proposal.moves(input);
    boolean looksAhead = proposal.looksAhead();
    // Unless somebody else reads the forecast, its states are new, and are drawn into as they are.
    boolean copies = looksAhead || forecast.particles.isCached();
    Blocks.Mapper<Particles, Particles> propose =
        (i, block) -> {
          double[][] states = copies ? Rows.copy(block.states()) : block.states();
          return ancestry.numbered(moves.propose(i, block, states), split.start(i));
        };
    ForecastMoments moments = new ForecastMoments(transition, observations, cycle.draws());
    Blocks<Particles> moved = forecast.particles.get().map(moments::note);
    Weighted first =
        new Weighted(moved.map(looksAhead ? moves::lookAhead : propose).cache(), split, cycle);
    Weighted analysis =
        looksAhead ? new Weighted(first.next().map(propose).cache(), split, null) : first;
    Blocks<Particles> blocks = analysis.particles.blocks();
    IntFunction<Belief> past =
        k -> new Weighted(blocks.map((i, block) -> ancestry.past(block, k)), split, null);
    return new Analysis<>(
        analysis,
        () -> diagnostics(moments, first, analysis),
        ancestry.lag().smoothed(cycle, past, analysis));
  }

  /** {@code first} has the auxiliary weights, if the proposal looks ahead. */
  private Diagnostics diagnostics(ForecastMoments forecast, Weighted first, Weighted analysis) {
    // Resampling can fail too, which must count against this cycle.
    analysis.next();
    double logLikelihood =
        first.summary().logTotal() + (proposal.looksAhead() ? analysis.summary().logTotal() : 0);
    var weights =
        new Diagnostics.Weights(analysis.ess(), analysis.summary().largest(), first.resamples());
    LostMembers later = proposal.looksAhead() ? analysis.summary().lost() : LostMembers.NONE;
    LostMembers lost = first.summary().lost().plus(later);
    return forecast
        .diagnostics(first.summary().forecast().moments(), logLikelihood)
        .with(weights, ancestry.genealogy(analysis.particles.blocks(), analysis.split), lost);
  }

  @Override
  public Estimate estimate(Belief belief) {
    Weighted weighted = weighted(belief);
    return new MemberEstimate(
        weighted.blocks(),
        0,
        () ->
            new MemberEstimate.Summary(
                weighted.summary().analysis().moments(),
                belief instanceof Forecast && weighted.summary().lost().isEmpty()
                    ? 0
                    : weighted.summary().logTotal()));
  }

  /** The share of the particles' weighted covariance that jitter has. */
  static double jitterShare(double jitter, int members, int dimension, double concentration) {
    double bandwidth = jitter * Math.pow(members, -1.0 / (dimension + 4));
    return bandwidth * bandwidth / (1 - concentration);
  }

  @Override
  public Blocks<double[][]> save(Belief belief) {
    return weighted(belief).next().map((i, block) -> block.toRows());
  }

  @Override
  public Belief restore(Blocks<double[][]> saved, int dimension) {
    return normalised(saved.map((i, rows) -> Particles.fromRows(rows)), dimension);
  }

  @Override
  public Optional<String> refusal(Problem problem) {
    return proposal.refusal(problem);
  }

  @Override
  public Cost cost(Problem problem) {
    double n = problem.dimension();
    double m = problem.observationModel().size();
    double history = ancestry.rows(problem);
    return new Cost(
        members
            * (problem.typical().operations()
                + proposal.width() * (150 * n + 30 * m + 300)
                + 30 * history),
        8.0 * members * (proposal.looksAhead() ? 3 : 2) * (n + history + 3),
        8 * (proposal.matrices(problem) + (jitter > 0 ? 12 * n * n : 0)),
        split(problem.dimension()).count());
  }

  @Override
  public boolean smooths() {
    return ancestry.lag().cycles() > 0;
  }

  @Override
  public boolean canAugment() {
    return proposal instanceof StandardProposal;
  }

  @Override
  public boolean takesAnyOperator() {
    return proposal instanceof StandardProposal;
  }
}
