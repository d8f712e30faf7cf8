package org.spindrift.method;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.spindrift.blocks.Blocks;
import org.spindrift.math.statistics.Moments;

/** The last belief of a run, and what each cycle showed. */
public record Outcome<B>(B belief, List<CycleOutcome<B>> cycles) {

  /** Cycles count from 1. */
  public Moments analysis(int cycle) {
    return cycles.get(cycle - 1).analysis();
  }

  /** One row of every block, end to end. */
  public static double[] row(Blocks<double[][]> blocks, int row) {
    return blocks.collect().stream().flatMapToDouble(block -> Arrays.stream(block[row])).toArray();
  }

  public double logLikelihood() {
    return cycles.stream().mapToDouble(CycleOutcome::logLikelihood).sum();
  }

  /** Each cycle's forecast mean and variances, analysis mean and variances, and log-likelihood. */
  public double[] figures() {
    return cycles.stream()
        .flatMap(
            cycle ->
                Stream.of(
                    cycle.forecast().mean(),
                    cycle.forecast().variance(),
                    cycle.analysis().mean(),
                    cycle.analysis().variance(),
                    new double[] {cycle.logLikelihood()}))
        .flatMapToDouble(Arrays::stream)
        .toArray();
  }

  /** Each cycle's smoothed mean and variances. */
  public double[] smoothed() {
    return cycles.stream()
        .flatMap(cycle -> cycle.smoothed().stream())
        .flatMap(each -> Stream.of(each.mean(), each.variance()))
        .flatMapToDouble(Arrays::stream)
        .toArray();
  }
}
