package org.spindrift.method.ensemble;

import java.util.List;
import java.util.Optional;
import org.spindrift.blocks.Blocks;
import org.spindrift.blocks.Split;
import org.spindrift.blocks.Workspace;
import org.spindrift.math.random.Draws;
import org.spindrift.math.statistics.Law;
import org.spindrift.method.Cost;
import org.spindrift.method.Cycle;
import org.spindrift.method.Diagnosis;
import org.spindrift.method.Extras;
import org.spindrift.method.Innovations;
import org.spindrift.method.Lag;
import org.spindrift.method.Problem;
import org.spindrift.method.RowFilter;

/** An ensemble that ignores every observation: the control that a filter must beat. */
public record FreeRun(int members) implements RowFilter {
  @Override
  public Optional<String> refusal(Problem problem) {
    return Optional.empty();
  }

  @Override
  public Cost cost(Problem problem) {
    double n = problem.dimension();
    return new Cost(
        members * (problem.typical().operations() + 100 * n),
        8.0 * members * 2 * n,
        0,
        Split.ofMembers(members, problem.dimension()).count());
  }

  @Override
  public Blocks<double[][]> start(Law prior, Workspace workspace, Draws draws) {
    return Members.draw(members, prior, workspace, draws);
  }

  @Override
  public Step<Blocks<double[][]>> assimilate(Blocks<double[][]> ensemble, Cycle cycle) {
    Members layout = new Members(members, cycle.dimension());
    Blocks<double[][]> forecast = layout.advance(ensemble, cycle, Lag.NONE).keep();
    Members.Verdict verdict = layout.judge(forecast, cycle.verifier());
    return new Step<>(
        forecast,
        new Diagnosis(
            Diagnosis.whole(verdict.moments(), verdict.moments()),
            verdict.scores(),
            Innovations.unknown(cycle.observationModel().size()),
            Double.NaN,
            null,
            Extras.of(List.of(), () -> layout.snapshots(forecast, forecast))));
  }

  @Override
  public Likelihood likelihood() {
    return Likelihood.NONE;
  }
}
