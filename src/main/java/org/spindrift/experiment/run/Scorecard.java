package org.spindrift.experiment.run;

import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.spindrift.blocks.Tree;
import org.spindrift.experiment.Twin;
import org.spindrift.experiment.store.Output;
import org.spindrift.experiment.store.Standing;
import org.spindrift.experiment.store.Tally;

/**
 * All the runs of one job.
 *
 * @param total empty if any diverged: scores of the survivors alone would flatter a method
 */
record Scorecard(Plan.Entry entry, List<Standing> runs, Optional<Tally> total) {
  /** The test's chi-square law is only that of many runs. */
  private static final int LEAST_FOR_NORMALITY = 30;

  static Scorecard of(Plan.Entry entry, Output output) {
    Job job = entry.job();
    List<Standing> runs =
        IntStream.range(0, job.trajectories()).mapToObj(k -> output.standing(job.run(k))).toList();
    return new Scorecard(
        entry,
        runs,
        runs.stream().anyMatch(Standing::hasDiverged)
            ? Optional.empty()
            : Optional.of(Tree.reduce(runs.stream().map(Standing::tally).toList(), Tally::plus)));
  }

  Job job() {
    return entry.job();
  }

  double sum(Tally.Sum sum) {
    return total.map(all -> all.get(sum)).orElse(Double.NaN);
  }

  /** Over the scored cycles of all runs. */
  double mean(Tally.Sum sum) {
    return sum(sum) / sum(count(sum));
  }

  private static Tally.Sum count(Tally.Sum sum) {
    return sum == Tally.Sum.REFERENCE_ERROR ? Tally.Sum.COMPARED : Tally.Sum.SCORED;
  }

  /** Of {@link #mean}, from the scatter of the runs. */
  double standardError(Tally.Sum sum) {
    double mean = mean(sum);
    double scatter =
        runs.stream()
            .map(Standing::tally)
            .mapToDouble(run -> Math.pow(run.get(sum) / run.get(count(sum)) - mean, 2))
            .sum();
    return runs.size() == 1 ? Double.NaN : Math.sqrt(scatter / (runs.size() - 1) / runs.size());
  }

  /**
   * The p-value of Jarque and Bera's test that the last departures from the reference are normal.
   * The central limit theorem is about one set of observations, so all runs must share theirs.
   */
  double normality() {
    boolean sharesTruth = job().experiment().schedule() instanceof Twin twin && twin.truths() == 1;
    if (!sharesTruth
        || runs.size() < LEAST_FOR_NORMALITY
        || Double.isNaN(mean(Tally.Sum.REFERENCE_ERROR))) {
      return Double.NaN;
    }
    double mean = sum(Tally.Sum.LAST_DEPARTURE) / runs.size();
    IntToDoubleFunction moment =
        order ->
            runs.stream()
                    .mapToDouble(
                        run -> Math.pow(run.tally().get(Tally.Sum.LAST_DEPARTURE) - mean, order))
                    .sum()
                / runs.size();
    double skewness = moment.applyAsDouble(3) / Math.pow(moment.applyAsDouble(2), 1.5);
    double excess = moment.applyAsDouble(4) / Math.pow(moment.applyAsDouble(2), 2) - 3;
    return Math.exp(-runs.size() / 12.0 * (skewness * skewness + excess * excess / 4));
  }
}
