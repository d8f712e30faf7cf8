package org.spindrift.method;

import java.util.List;
import org.spindrift.math.statistics.Moments;
import org.spindrift.run.score.Scorer;
import org.spindrift.run.score.Scores;
import org.spindrift.run.score.Truth;

/** All that one cycle of a filter gives. */
public record CycleOutcome<B>(
    B belief,
    Moments forecast,
    Moments analysis,
    Scores scores,
    Diagnostics diagnostics,
    List<Moments> smoothed) {

  /** Runs the steps of a cycle in their order, and scores it against a truth of zeros. */
  public static <B> CycleOutcome<B> of(Filter<B> filter, B belief, Cycle.Input input, Cycle cycle) {
    Analysis<B> analysis =
        filter.analyse(
            filter.forecast(belief, input.transition(), cycle), input.observations(), cycle);
    Estimate estimate = filter.estimate(analysis.belief());
    double[] truth = new double[input.transition().noise().size()];
    Scores scores =
        estimate instanceof ComponentEstimate parts
            ? parts
                .parts()
                .reduce(
                    (i, run) -> Scorer.score(parts.form(), run, new Truth(0, truth), truth.length),
                    Scores::plus)
            : Scorer.score((MemberEstimate) estimate, truth, truth.length);
    Diagnostics diagnostics = analysis.diagnostics().get();
    return new CycleOutcome<>(
        analysis.belief(),
        ComponentMoments.gather(diagnostics.forecast()),
        analysis.isDeferred() ? Moments.NONE : estimate.moments(),
        scores,
        diagnostics,
        analysis.smoothed().stream().map(each -> filter.estimate(each).moments()).toList());
  }

  public double logLikelihood() {
    return diagnostics.logLikelihood();
  }

  public Innovations innovations() {
    return diagnostics.innovations();
  }
}
