package org.spindrift.method;

import java.util.Optional;
import org.spindrift.blocks.Blocks;
import org.spindrift.blocks.Workspace;
import org.spindrift.math.random.Draws;
import org.spindrift.math.statistics.Law;

/**
 * Runs a filter on the state with some of the model's parameters after it, so that the analyses
 * learn those from how they vary with what is observed.
 */
public record AugmentedFilter<B>(Filter<B> filter, AugmentedParameters riders)
    implements Filter<B> {
  @Override
  public Optional<String> refusal(Problem problem) {
    return filter.refusal(riders.join(problem));
  }

  @Override
  public Cost cost(Problem problem) {
    return filter.cost(riders.join(problem));
  }

  @Override
  public boolean isTiled() {
    return filter.isTiled();
  }

  @Override
  public B start(Law prior, Workspace workspace, Draws draws) {
    return filter.start(prior.beside(riders.prior()), workspace, draws);
  }

  @Override
  public Step<B> assimilate(B belief, Cycle cycle) {
    int n = cycle.dimension();
    Step<B> step =
        filter.assimilate(
            belief,
            new Cycle(
                riders.join(cycle.transition()),
                riders.join(cycle.observationModel()),
                cycle
                    .scene()
                    .map((i, scene) -> new Cycle.Scene(scene.values(), scene.verifier().upTo(n))),
                cycle.draws(),
                null,
                cycle.place()));
    Diagnosis all = step.diagnosis();
    Diagnosis.Estimate estimate = all.gather();
    Extras extras = all.extras();
    return new Step<>(
        step.belief(),
        new Diagnosis(
            Diagnosis.whole(estimate.forecast().slice(0, n), estimate.analysis().slice(0, n)),
            all.scores(),
            all.innovations(),
            all.logLikelihood(),
            all.selection(),
            new Extras(
                extras.smoothed().stream().map(moments -> moments.slice(0, n)).toList(),
                extras.members(),
                extras.genealogy(),
                null,
                estimate.analysis().slice(n, n + riders.keys().size()))));
  }

  @Override
  public Blocks<double[][]> save(B belief) {
    return filter.save(belief);
  }

  @Override
  public B restore(Blocks<double[][]> saved) {
    return filter.restore(saved);
  }

  @Override
  public Likelihood likelihood() {
    return filter.likelihood();
  }

  @Override
  public boolean smooths() {
    return filter.smooths();
  }
}
