package org.spindrift.run;

import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.spindrift.blocks.ReductionTree;
import org.spindrift.experiment.TwinSchedule;
import org.spindrift.run.store.ResultFolder;
import org.spindrift.run.store.RunProgress;
import org.spindrift.run.store.ScoreSums;

/**
 * All the runs of one job.
 *
 * @param total empty if any diverged: scores of the survivors alone would flatter a method
 */
record MethodScores(Plan.Entry entry, List<RunProgress> runs, Optional<ScoreSums> total) {
  /** The test's chi-square law is only that of many runs. */
  private static final int LEAST_FOR_NORMALITY = 30;

  static MethodScores of(Plan.Entry entry, ResultFolder output) {
    Job job = entry.job();
    List<RunProgress> runs =
        IntStream.range(0, job.trajectories()).mapToObj(k -> output.standing(job.run(k))).toList();
    return new MethodScores(
        entry,
        runs,
        runs.stream().anyMatch(RunProgress::hasDiverged)
            ? Optional.empty()
            : Optional.of(
                ReductionTree.reduce(
                    runs.stream().map(RunProgress::tally).toList(), ScoreSums::plus)));
  }

  Job job() {
    return entry.job();
  }

  double sum(ScoreSums.Sum sum) {
    return total.map(all -> all.get(sum)).orElse(Double.NaN);
  }

  /** Over the scored cycles of all runs. */
  double mean(ScoreSums.Sum sum) {
    return sum(sum) / sum(count(sum));
  }

  private static ScoreSums.Sum count(ScoreSums.Sum sum) {
    return sum == ScoreSums.Sum.REFERENCE_ERROR ? ScoreSums.Sum.COMPARED : ScoreSums.Sum.SCORED;
  }

  /** Of {@link #mean}, from the scatter of the runs. */
  double standardError(ScoreSums.Sum sum) {
    double mean = mean(sum);
    double scatter =
        runs.stream()
            .map(RunProgress::tally)
            .mapToDouble(run -> Math.pow(run.get(sum) / run.get(count(sum)) - mean, 2))
            .sum();
    return runs.size() == 1 ? Double.NaN : Math.sqrt(scatter / (runs.size() - 1) / runs.size());
  }

  /**
   * The p-value of Jarque and Bera's test that the last departures from the reference are normal.
   * The central limit theorem is about one set of observations, so all runs must share theirs.
   */
  double normality() {
    boolean sharesTruth =
        job().experiment().schedule() instanceof TwinSchedule twin && twin.truths() == 1;
    if (!sharesTruth
        || runs.size() < LEAST_FOR_NORMALITY
        || Double.isNaN(mean(ScoreSums.Sum.REFERENCE_ERROR))) {
      return Double.NaN;
    }
    double mean = sum(ScoreSums.Sum.LAST_DEPARTURE) / runs.size();
    IntToDoubleFunction moment =
        order ->
            runs.stream()
                    .mapToDouble(
                        run ->
                            Math.pow(run.tally().get(ScoreSums.Sum.LAST_DEPARTURE) - mean, order))
                    .sum()
                / runs.size();
    double skewness = moment.applyAsDouble(3) / Math.pow(moment.applyAsDouble(2), 1.5);
    double excess = moment.applyAsDouble(4) / Math.pow(moment.applyAsDouble(2), 2) - 3;
    return Math.exp(-runs.size() / 12.0 * (skewness * skewness + excess * excess / 4));
  }
}
