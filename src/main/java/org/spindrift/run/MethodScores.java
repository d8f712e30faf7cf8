package org.spindrift.run;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.spindrift.blocks.ReductionTree;
import org.spindrift.experiment.TwinSchedule;
import org.spindrift.run.store.ResultFolder;
import org.spindrift.run.store.RunProgress;
import org.spindrift.run.store.ScoreSums;
import org.spindrift.run.store.ScoreSums.Sum;

/**
 * The scores of one job, over all its runs.
 *
 * @param total empty if any diverged: scores of the survivors alone would flatter a method
 */
record MethodScores(Plan.Entry entry, List<RunProgress> runs, Optional<ScoreSums> total) {
  /** The Jarque-Bera statistic is chi-square only in large samples. */
  private static final int MIN_RUNS_FOR_NORMALITY = 30;

  static MethodScores of(Plan.Entry entry, ResultFolder output) {
    Job job = entry.job();
    List<RunProgress> runs =
        IntStream.range(0, job.trajectories()).mapToObj(k -> output.progress(job.run(k))).toList();
    return new MethodScores(
        entry,
        runs,
        runs.stream().anyMatch(RunProgress::hasDiverged)
            ? Optional.empty()
            : Optional.of(
                ReductionTree.reduce(
                    runs.stream().map(RunProgress::scores).toList(), ScoreSums::plus)));
  }

  Job job() {
    return entry.job();
  }

  double sum(Sum sum) {
    return total.map(all -> all.get(sum)).orElse(Double.NaN);
  }

  /** Over the scored cycles of all runs. */
  double mean(Sum sum) {
    return sum(sum) / sum(count(sum));
  }

  private static Sum count(Sum sum) {
    return sum == Sum.REFERENCE_ERROR ? Sum.COMPARED : Sum.SCORED;
  }

  /** The standard error of {@link #mean}, from the scatter between runs. */
  double standardError(Sum sum) {
    double mean = mean(sum);
    double scatter =
        runs.stream()
            .map(RunProgress::scores)
            .mapToDouble(run -> Math.pow(run.get(sum) / run.get(count(sum)) - mean, 2))
            .sum();
    return runs.size() == 1 ? Double.NaN : Math.sqrt(scatter / (runs.size() - 1) / runs.size());
  }

  /**
   * The p-value of the Jarque-Bera test that the last departures from the reference are normal. The
   * central limit theorem is about one set of observations, so all runs must share theirs.
   */
  double normality() {
    boolean sharesTruth =
        job().experiment().schedule() instanceof TwinSchedule twin && twin.truths() == 1;
    if (!sharesTruth
        || runs.size() < MIN_RUNS_FOR_NORMALITY
        || Double.isNaN(mean(Sum.REFERENCE_ERROR))) {
      return Double.NaN;
    }
    double mean = sum(Sum.LAST_REFERENCE_DIFFERENCE) / runs.size();
    double[] departures =
        runs.stream().mapToDouble(run -> run.scores().get(Sum.LAST_REFERENCE_DIFFERENCE)).toArray();
    IntToDoubleFunction moment =
        order -> Arrays.stream(departures).map(x -> Math.pow(x - mean, order)).sum() / runs.size();
    double skewness = moment.applyAsDouble(3) / Math.pow(moment.applyAsDouble(2), 1.5);
    double excess = moment.applyAsDouble(4) / Math.pow(moment.applyAsDouble(2), 2) - 3;
    return Math.exp(-runs.size() / 12.0 * (skewness * skewness + excess * excess / 4));
  }
}
