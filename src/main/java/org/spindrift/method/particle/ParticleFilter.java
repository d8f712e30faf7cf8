package org.spindrift.method.particle;

import java.util.Optional;
import org.spindrift.blocks.Blocks;
import org.spindrift.blocks.Split;
import org.spindrift.blocks.Workspace;
import org.spindrift.math.Covariance;
import org.spindrift.math.DivergenceException;
import org.spindrift.math.Draws;
import org.spindrift.math.Moments;
import org.spindrift.math.Normal;
import org.spindrift.method.Cost;
import org.spindrift.method.Cycle;
import org.spindrift.method.Diagnosis;
import org.spindrift.method.Filter;
import org.spindrift.method.Problem;
import org.spindrift.method.Verifier;
import org.spindrift.model.Transition;
import org.spindrift.sensor.Sensor;

/**
 * Sequential Monte Carlo. The weights sum to one between cycles, so their total after weighting is
 * the cycle's likelihood, whether or not the cycle before resampled.
 *
 * @param resampleBelow resample when the effective sample size is at most this share of members
 * @param jitter copies are spread by this factor × N^(−1/(dimension + 4)) of the cloud's deviation
 */
public record ParticleFilter(
    int members, Proposal proposal, double resampleBelow, Resampling resampling, double jitter)
    implements Filter<Blocks<Particles>> {

  /** Particles with the census of their weights. */
  private record Cloud(Blocks<Particles> blocks, Census census) {}

  @Override
  public Optional<String> refusal(Problem problem) {
    Sensor sensor = problem.sensor();
    if (proposal.guides && !sensor.isLinear()) {
      return Optional.of(
          "with this proposal needs linear sensors with normal noise;"
              + " use proposal = prior or auxiliary");
    }
    if (sensor.hasDensity()) {
      return Optional.empty();
    }
    if (!proposal.guides) {
      return Optional.of(
          "cannot weigh particles by a singular sensor variance;"
              + " make it positive definite, or use proposal = optimal");
    }
    return Mover.guide(problem.typical().noise(), sensor).innovation().isSingular()
        ? Optional.of(
            "cannot weigh particles where neither the sensor nor the model has noise;"
                + " give one of them a positive variance")
        : Optional.empty();
  }

  @Override
  public Cost cost(Problem problem) {
    double n = problem.dimension();
    double m = problem.sensor().size();
    double matrices =
        (proposal == Proposal.PRIOR ? 0 : 3 * (n + m) * (n + m)) + (jitter > 0 ? 12 * n * n : 0);
    return new Cost(
        members * (problem.typical().operations() + 150 * n + 30 * m + 300),
        8.0 * members * (proposal.looksAhead ? 3 : 2) * (n + 3),
        8 * matrices,
        Split.ofMembers(members, problem.dimension()).count());
  }

  @Override
  public Blocks<Particles> start(Normal prior, Workspace workspace, Draws draws) {
    Split split = Split.ofMembers(members, prior.mean().length);
    return workspace.create(
        split.count(),
        i ->
            new Particles(
                prior.draw(split.size(i), draws.stream(Draws.Purpose.PRIOR, i)),
                LogWeights.equal(split.size(i), members)));
  }

  @Override
  public Step<Blocks<Particles>> assimilate(Blocks<Particles> belief, Cycle cycle) {
    Normal prior = cycle.opening();
    if (prior == null || !proposal.guides) {
      return step(belief, cycle.transition(), cycle);
    }
    // The prior is its mean plus noise, so the proposal can draw from p(x | y) at once.
    double[] mean = prior.mean();
    return step(
        belief.map((i, block) -> block.movedTo(mean)), Transition.still(prior.variance()), cycle);
  }

  private Step<Blocks<Particles>> step(
      Blocks<Particles> belief, Transition transition, Cycle cycle) {
    Mover mover = Mover.of(proposal, transition, cycle.observation(), cycle.draws());

    Cloud first =
        proposal.looksAhead
            ? weigh(
                belief.map((i, block) -> mover.lookAhead(mover.drift(i, block))), Verifier.BLIND)
            : weigh(belief.map(mover::driftAndPropose), cycle.verifier());
    boolean resamples = ess(first) <= resampleBelow * members;
    Blocks<Particles> next = resamples ? resample(first, cycle.draws()) : normalise(first);
    double logLikelihood = first.census.logTotal();
    Cloud analysis = first;
    if (proposal.looksAhead) {
      analysis = weigh(next.map(mover::propose), cycle.verifier());
      logLikelihood += analysis.census.logTotal();
      next = normalise(analysis);
    }

    Moments before = first.census.forecast().moments();
    Moments after = analysis.census.analysis().moments();
    return new Step<>(
        next,
        new Diagnosis(
            Diagnosis.whole(mover.forecast(before), after),
            cycle.verifier().judge(after, analysis.census.misses()),
            mover.innovations(before),
            cycle.sensor().size() == 0 ? 0 : logLikelihood,
            new Diagnosis.Selection(ess(analysis), resamples)));
  }

  private Cloud weigh(Blocks<Particles> particles, Verifier verifier) {
    Blocks<Particles> kept = particles.keep();
    Census census =
        kept.reduce((i, block) -> Census.of(block, verifier, jitter > 0), Census::merge);
    if (!Double.isFinite(census.logTotal())) {
      throw new DivergenceException(
          census.logTotal() < 0
              ? "every particle has weight 0"
              : "a particle's weight is not a number");
    }
    return new Cloud(kept, census);
  }

  private double ess(Cloud cloud) {
    return Math.min(members, 1 / cloud.census.concentration());
  }

  private static Blocks<Particles> normalise(Cloud cloud) {
    double logTotal = cloud.census.logTotal();
    return cloud.blocks.map((i, block) -> block.normalised(logTotal));
  }

  private Blocks<Particles> resample(Cloud cloud, Draws draws) {
    int dimension = cloud.census.analysis().moments().mean().length;
    Offspring offspring = resampling.plan(cloud.blocks, cloud.census, members, draws);
    return cloud.blocks.exchange(
        new Migration(
            Split.ofMembers(members, dimension), offspring, kernel(cloud, dimension), draws));
  }

  /** The covariance of the jitter. */
  private Covariance kernel(Cloud cloud, int dimension) {
    if (jitter == 0 || members == 1) {
      return Covariance.isotropic(dimension, 0);
    }
    Census census = cloud.census;
    if (census.concentration() > 1 - 1e-10) {
      // One particle has all the weight, and no spread: take that of the unweighted cloud.
      census =
          cloud.blocks.reduce(
              (i, block) -> Census.of(block.unweighted(members), Verifier.BLIND, true),
              Census::merge);
    }
    double bandwidth = jitter * Math.pow(members, -1.0 / (dimension + 4));
    return Covariance.computed(
        census.covariance().times(bandwidth * bandwidth / (1 - census.concentration())));
  }

  @Override
  public Blocks<double[][]> save(Blocks<Particles> belief) {
    return belief.map((i, block) -> block.toRows());
  }

  @Override
  public Blocks<Particles> restore(Blocks<double[][]> saved) {
    return saved.map((i, rows) -> Particles.fromRows(rows));
  }
}
