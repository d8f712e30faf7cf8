package org.spindrift.method.particle;

import java.util.Optional;
import org.spindrift.blocks.Blocks;
import org.spindrift.blocks.Split;
import org.spindrift.blocks.Workspace;
import org.spindrift.math.kernel.Rows;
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
import org.spindrift.method.Problem;
import org.spindrift.method.Snapshot;
import org.spindrift.method.Verifier;
import org.spindrift.model.Transition;

/**
 * Sequential Monte Carlo. The weights sum to one between cycles, so their total after weighting is
 * the cycle's likelihood, whether or not the cycle before resampled.
 *
 * @param resampleBelow resample when the effective sample size is at most this share of members
 * @param jitter copies are spread by this factor × N^(−1/(dimension + 4)) of the cloud's deviation
 */
public record ParticleFilter(
    int members,
    Proposal proposer,
    double resampleBelow,
    Resampling resampling,
    double jitter,
    Ancestry heritage)
    implements Filter<Blocks<Particles>> {

  private static final int WIDEST_INNER = 1 << 13;

  /** Particles with the census of their weights. */
  private record Cloud(Blocks<Particles> blocks, WeightSummary census) {}

  public ParticleFilter(
      int members, Proposal proposer, double resampleBelow, Resampling resampling, double jitter) {
    this(members, proposer, resampleBelow, resampling, jitter, Ancestry.NONE);
  }

  private Split split(int dimension) {
    // Offspring in one block share their parent's inner filter, so that must not make blocks too
    // small.
    long width = Math.min(WIDEST_INNER, (long) dimension * proposer.width());
    return Split.ofMembers(members, (int) Math.max(dimension, width));
  }

  @Override
  public Optional<String> refusal(Problem problem) {
    return proposer.refusal(problem);
  }

  @Override
  public Cost cost(Problem problem) {
    double n = problem.dimension();
    double m = problem.observationModel().size();
    double baggage = heritage.rows(problem);
    return new Cost(
        members
            * (problem.typical().operations()
                + proposer.width() * (150 * n + 30 * m + 300)
                + 30 * baggage),
        8.0 * members * (proposer.looksAhead() ? 3 : 2) * (n + baggage + 3),
        8 * (proposer.matrices(problem) + (jitter > 0 ? 12 * n * n : 0)),
        split(problem.dimension()).count());
  }

  @Override
  public Blocks<Particles> start(Law prior, Workspace workspace, Draws draws) {
    Split split = split(prior.mean().length);
    return workspace.create(
        split.count(),
        i ->
            new Particles(
                prior.draw(split.size(i), draws.stream(Draws.Purpose.PRIOR, i)),
                LogWeights.equal(split.size(i), members)));
  }

  @Override
  public Step<Blocks<Particles>> assimilate(Blocks<Particles> belief, Cycle cycle) {
    return assimilate(belief, cycle, false);
  }

  /** Spark may compute a block twice, and a smoother keeps the old states. Both need copies. */
  @Override
  public Step<Blocks<Particles>> consume(Blocks<Particles> belief, Cycle cycle) {
    return assimilate(belief, cycle, belief.isLocal() && !smooths() && !proposer.looksAhead());
  }

  private Step<Blocks<Particles>> assimilate(
      Blocks<Particles> belief, Cycle cycle, boolean inPlace) {
    Split split = split(cycle.dimension());
    Blocks<Particles> parents = heritage.open(belief, split, cycle.place().number());
    Transition transition = cycle.transition();
    Normal prior = cycle.opening();
    if (prior != null && proposer.guides(prior.variance())) {
      // The prior is its mean plus noise, so the proposal can draw from p(x | y) at once.
      double[] mean = prior.mean();
      parents = parents.map((i, block) -> block.movedTo(mean));
      transition = Transition.still(prior.variance());
    }
    return step(
        parents,
        new ParticleForecast(transition, cycle.observation(), cycle.draws(), split, inPlace),
        cycle);
  }

  private Step<Blocks<Particles>> step(
      Blocks<Particles> parents, ParticleForecast drift, Cycle cycle) {
    Proposal.Moves moves = proposer.moves(drift);
    Split split = drift.split();
    Blocks.Zipper<Particles, double[][], Particles> draw =
        (i, block, states) -> heritage.christen(moves.propose(i, block, states), split.start(i));
    Blocks<Particles> drifted = parents.map(drift::move);
    Cloud first =
        proposer.looksAhead()
            ? weigh(drifted.map(moves::lookAhead), Verifier.BLIND)
            // The drifted states are new, so they can be drawn into without a copy.
            : weigh(
                drifted.map((i, block) -> draw.apply(i, block, block.states())), cycle.verifier());
    boolean resamples = ess(first) <= resampleBelow * members;
    Blocks<Particles> next = resamples ? resample(first, split, cycle.draws()) : normalise(first);
    double logLikelihood = first.census.logTotal();
    Cloud analysis = first;
    if (proposer.looksAhead()) {
      analysis =
          weigh(
              next.map((i, block) -> draw.apply(i, block, Rows.copy(block.states()))),
              cycle.verifier());
      logLikelihood += analysis.census.logTotal();
      next = normalise(analysis);
    }
    Moments before = first.census.forecast().moments();
    Moments after = analysis.census.analysis().moments();
    return new Step<>(
        next,
        new Diagnosis(
            Diagnosis.whole(drift.forecast(before), after),
            cycle.verifier().judge(after, analysis.census.misses()),
            drift.innovations(before),
            cycle.observationModel().size() == 0 ? 0 : logLikelihood,
            new Diagnosis.Selection(ess(analysis), analysis.census.largest(), resamples),
            extras(parents, drift, analysis, cycle.place())));
  }

  private Extras extras(
      Blocks<Particles> parents, ParticleForecast drift, Cloud cloud, Cycle.Place place) {
    Split split = drift.split();
    return new Extras(
        heritage
            .lag()
            .smoothed(place, k -> heritage.past(cloud.blocks, k), cloud.census.analysis()::moments),
        () ->
            new Snapshot.Pair(
                Snapshot.of(parents, (i, block) -> drift.land(i, block).patch(split.start(i))),
                Snapshot.of(normalise(cloud), (i, block) -> block.patch(split.start(i)))),
        heritage.genealogy(cloud.blocks, split),
        null,
        Moments.NONE);
  }

  private Cloud weigh(Blocks<Particles> particles, Verifier verifier) {
    Blocks<Particles> kept = particles.keep();
    WeightSummary census =
        kept.reduce(
            (i, block) -> WeightSummary.of(block, verifier, jitter > 0), WeightSummary::merge);
    LogWeights.requireAlive(census.logTotal());
    return new Cloud(kept, census);
  }

  private double ess(Cloud cloud) {
    return Math.min(members, 1 / cloud.census.concentration());
  }

  private static Blocks<Particles> normalise(Cloud cloud) {
    double logTotal = cloud.census.logTotal();
    return cloud.blocks.map((i, block) -> block.normalised(logTotal));
  }

  private Blocks<Particles> resample(Cloud cloud, Split split, Draws draws) {
    Offspring offspring = resampling.plan(cloud.blocks, cloud.census, members, draws);
    return cloud.blocks.exchange(new ResamplingShuffle(split, offspring, kernel(cloud), draws));
  }

  /** The covariance of the jitter. */
  private Covariance kernel(Cloud cloud) {
    WeightSummary census = cloud.census;
    int dimension = census.analysis().moments().mean().length;
    if (jitter == 0 || members == 1) {
      return Covariance.isotropic(dimension, 0);
    }
    if (census.concentration() > LogWeights.COLLAPSED) {
      // One particle has all the weight, and no spread: take that of the unweighted cloud.
      census =
          cloud.blocks.reduce(
              (i, block) -> WeightSummary.of(block.unweighted(members), Verifier.BLIND, true),
              WeightSummary::merge);
    }
    return Covariance.computed(
        census.covariance().times(spreading(jitter, members, dimension, census.concentration())));
  }

  /** The share of a cloud's weighted covariance that jitter has. */
  static double spreading(double jitter, int members, int dimension, double concentration) {
    double bandwidth = jitter * Math.pow(members, -1.0 / (dimension + 4));
    return bandwidth * bandwidth / (1 - concentration);
  }

  @Override
  public Blocks<double[][]> save(Blocks<Particles> belief) {
    return belief.map((i, block) -> block.toRows());
  }

  @Override
  public Blocks<Particles> restore(Blocks<double[][]> saved) {
    return saved.map((i, rows) -> Particles.fromRows(rows));
  }

  @Override
  public boolean smooths() {
    return heritage.lag().cycles() > 0;
  }

  @Override
  public Filter<?> unsmoothed() {
    return new ParticleFilter(members, proposer, resampleBelow, resampling, jitter);
  }
}
