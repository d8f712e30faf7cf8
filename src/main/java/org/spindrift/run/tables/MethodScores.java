package org.spindrift.run.tables;

import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.spindrift.blocks.ReductionTree;
import org.spindrift.experiment.Experiment;
import org.spindrift.experiment.Study;
import org.spindrift.experiment.TwinSchedule;
import org.spindrift.io.parquet.TableWriter;
import org.spindrift.run.store.ResultFolder;
import org.spindrift.run.store.RunId;
import org.spindrift.run.store.RunProgress;
import org.spindrift.run.store.ScoreSums;
import org.spindrift.run.store.ScoreSums.Sum;

/**
 * The scores of one method, over all its runs.
 *
 * @param total empty if any diverged: scores of the survivors alone would flatter a method
 */
record MethodScores(
    int point,
    Experiment experiment,
    Study.Method method,
    List<RunProgress> runs,
    Optional<ScoreSums> total) {
  /** The Jarque-Bera statistic is chi-square only in large samples. */
  private static final int MIN_RUNS_FOR_NORMALITY = 30;

  static MethodScores of(
      int point, Experiment experiment, Study.Method method, ResultFolder output) {
    List<RunProgress> runs =
        IntStream.range(0, experiment.schedule().trajectories())
            .mapToObj(k -> output.progress(new RunId(point, method.name(), k)))
            .toList();
    List<ScoreSums> sums = runs.stream().map(RunProgress::scores).toList();
    boolean hasDiverged = runs.stream().anyMatch(RunProgress::hasDiverged);
    ScoreSums total = hasDiverged ? null : ReductionTree.reduce(sums, ScoreSums::plus);
    return new MethodScores(point, experiment, method, runs, Optional.ofNullable(total));
  }

  /** Begins a row about this method. */
  TableWriter row(TableWriter rows) {
    return rows.add(point, method.name());
  }

  DoubleStream each(Sum sum) {
    return runs.stream().mapToDouble(run -> run.scores().get(sum));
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
    boolean sharesTruth = experiment.schedule() instanceof TwinSchedule twin && twin.truths() == 1;
    boolean isCompared = !Double.isNaN(mean(Sum.REFERENCE_ERROR));
    if (!sharesTruth || !isCompared || runs.size() < MIN_RUNS_FOR_NORMALITY) {
      return Double.NaN;
    }
    Sum last = Sum.LAST_REFERENCE_DIFFERENCE;
    double mean = sum(last) / runs.size();
    IntToDoubleFunction moment =
        order -> each(last).map(x -> Math.pow(x - mean, order)).sum() / runs.size();
    double skewness = moment.applyAsDouble(3) / Math.pow(moment.applyAsDouble(2), 1.5);
    double excess = moment.applyAsDouble(4) / Math.pow(moment.applyAsDouble(2), 2) - 3;
    return Math.exp(-runs.size() / 12.0 * (skewness * skewness + excess * excess / 4));
  }
}
