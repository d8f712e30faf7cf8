package org.spindrift.method.ensemble.grid;

import java.util.Optional;
import org.spindrift.blocks.Blocks;
import org.spindrift.blocks.Workspace;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.random.Draws;
import org.spindrift.math.statistics.Law;
import org.spindrift.method.Cost;
import org.spindrift.method.Cycle;
import org.spindrift.method.Diagnosis;
import org.spindrift.method.Filter;
import org.spindrift.method.Innovations;
import org.spindrift.method.Problem;
import org.spindrift.method.ensemble.Inflation;
import org.spindrift.observation.GaussianObservationModel;
import org.spindrift.observation.ObservationModel;

/** The control run of a long state: a tiled ensemble that is shown no observation. */
public final class TiledFreeRun implements Filter<GridFilter.Belief> {
  private final GridFilter filter;

  public TiledFreeRun(int members) {
    filter = new GridFilter(new Sample(members), false, null, new Inflation(1, false, 0, false));
  }

  private static ObservationModel blind(ObservationModel sensor) {
    return GaussianObservationModel.linear(
        sensor.matrix().select(new int[0]), Covariance.diagonal());
  }

  @Override
  public Optional<String> refusal(Problem problem) {
    return Optional.empty();
  }

  @Override
  public Cost cost(Problem problem) {
    return filter.cost(
        new Problem(
            problem.model(),
            blind(problem.observationModel()),
            problem.typical(),
            problem.cycles()));
  }

  @Override
  public boolean isTiled() {
    return true;
  }

  @Override
  public GridFilter.Belief start(Law prior, Workspace workspace, Draws draws) {
    return filter.start(prior, workspace, draws);
  }

  @Override
  public Step<GridFilter.Belief> assimilate(GridFilter.Belief belief, Cycle cycle) {
    Step<GridFilter.Belief> step =
        filter.assimilate(
            belief,
            new Cycle(
                cycle.transition(),
                blind(cycle.observationModel()),
                cycle.scene(),
                cycle.draws(),
                cycle.opening(),
                cycle.place()));
    Diagnosis shown = step.diagnosis();
    return new Step<>(
        step.belief(),
        new Diagnosis(
            shown.estimates(),
            shown.scores(),
            Innovations.unknown(cycle.observationModel().size()),
            Double.NaN,
            null,
            shown.extras()));
  }

  @Override
  public Blocks<double[][]> save(GridFilter.Belief belief) {
    return filter.save(belief);
  }

  @Override
  public GridFilter.Belief restore(Blocks<double[][]> saved) {
    return filter.restore(saved);
  }

  @Override
  public Likelihood likelihood() {
    return Likelihood.NONE;
  }
}
