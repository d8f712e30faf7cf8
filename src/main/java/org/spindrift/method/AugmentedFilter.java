package org.spindrift.method;

import java.util.Optional;
import java.util.function.Supplier;
import org.spindrift.blocks.Blocks;
import org.spindrift.blocks.Workspace;
import org.spindrift.math.random.Draws;
import org.spindrift.math.statistics.Law;
import org.spindrift.math.statistics.Moments;
import org.spindrift.model.Transition;
import org.spindrift.observation.Observations;

/**
 * State augmentation (Anderson 2001): runs a filter on the state followed by some of the model's
 * parameters, which the analyses then learn from their covariance with the observations.
 */
public record AugmentedFilter<B>(Filter<B> filter, AugmentedParameters parameters, int dimension)
    implements Filter<B> {

  @Override
  public B start(Law prior, Workspace workspace, Draws draws) {
    return filter.start(prior.followedBy(parameters.prior()), workspace, draws);
  }

  @Override
  public B forecast(B belief, Transition transition, Cycle cycle) {
    return filter.forecast(belief, parameters.augment(transition), augment(cycle));
  }

  @Override
  public Replaced<B> replaceLost(B forecast, Observations observations, Cycle cycle) {
    return filter.replaceLost(forecast, augment(observations), augment(cycle));
  }

  @Override
  public Moments predict(B belief, Observations observations) {
    return filter.predict(belief, augment(observations));
  }

  @Override
  public Analysis<B> analyse(B forecast, Observations observations, Cycle cycle) {
    Analysis<B> analysis = filter.analyse(forecast, augment(observations), augment(cycle));
    return new Analysis<>(analysis.belief(), () -> diagnostics(analysis), analysis.smoothed());
  }

  private Diagnostics diagnostics(Analysis<B> analysis) {
    Diagnostics all = analysis.diagnostics().get();
    Moments augmented = filter.estimate(analysis.belief()).moments();
    return new Diagnostics(
        ComponentMoments.whole(ComponentMoments.gather(all.forecast()).slice(0, dimension)),
        all.innovations(),
        all.logLikelihood(),
        all.weights(),
        all.genealogy(),
        all.minimisation(),
        augmented.slice(dimension, augmented.mean().length),
        all.lost());
  }

  /** The members keep their parameters, which the scores and the tables pass over. */
  @Override
  public Estimate estimate(B belief) {
    Estimate all = filter.estimate(belief);
    Supplier<Moments> state = () -> all.moments().slice(0, dimension);
    if (all instanceof MemberEstimate members) {
      Supplier<MemberEstimate.Summary> summary =
          () -> new MemberEstimate.Summary(state.get(), members.summary().get().logTotal());
      return new MemberEstimate(members.blocks(), members.equalMembers(), summary);
    }
    ComponentEstimate own = (ComponentEstimate) all;
    return new ComponentEstimate(
        own.form(), own.parts(), () -> ComponentMoments.whole(state.get()));
  }

  private Observations augment(Observations observations) {
    return new Observations(
        parameters.augment(observations.model()), observations.entries(), observations.source());
  }

  /** The state's own prior is not that of the augmented state. */
  private static Cycle augment(Cycle of) {
    return new Cycle(
        of.number(), of.last(), of.draws(), of.bounds(), null, of.mayOverwrite(), of.window());
  }

  @Override
  public Blocks<double[][]> save(B belief) {
    return filter.save(belief);
  }

  @Override
  public B restore(Blocks<double[][]> saved, int stateDimension) {
    return filter.restore(saved, stateDimension + parameters.keys().size());
  }

  @Override
  public Optional<String> refusal(Problem problem) {
    return filter.refusal(parameters.augment(problem));
  }

  @Override
  public Cost cost(Problem problem) {
    return filter.cost(parameters.augment(problem));
  }

  @Override
  public Likelihood likelihood() {
    return filter.likelihood();
  }

  @Override
  public boolean takesErrorsAsNormal() {
    return filter.takesErrorsAsNormal();
  }

  @Override
  public boolean smooths() {
    return filter.smooths();
  }

  @Override
  public boolean isTiled() {
    return filter.isTiled();
  }
}
