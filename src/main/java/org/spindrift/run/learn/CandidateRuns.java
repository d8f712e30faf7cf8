package org.spindrift.run.learn;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.spindrift.blocks.Blocks;
import org.spindrift.blocks.Engine;
import org.spindrift.blocks.MemoryWorkspace;
import org.spindrift.blocks.ReductionTree;
import org.spindrift.blocks.Split;
import org.spindrift.experiment.Estimation;
import org.spindrift.experiment.ForecastHorizon;
import org.spindrift.experiment.TwinSchedule;
import org.spindrift.experiment.data.Schedule;
import org.spindrift.math.DivergenceException;
import org.spindrift.method.Cost;
import org.spindrift.method.Cycle;
import org.spindrift.method.Filter;
import org.spindrift.run.cycle.CycleData;
import org.spindrift.run.cycle.CycleLoop;

/**
 * Runs candidate parameters over every trajectory, as Spark tasks unless that costs more than it
 * gains. Trajectories are summed in fixed groups and a fixed order, so no result depends on the
 * cores.
 */
record CandidateRuns(Engine engine, Cost cost) {
  private static final int TRAJECTORIES_PER_GROUP = 16;

  /** Less work than this is not worth a Spark job. */
  private static final double JOB_SECONDS = 0.05;

  /** Work on one trajectory with one candidate. It may throw {@link DivergenceException}. */
  @FunctionalInterface
  private interface Work<R> extends Serializable {
    R on(Estimation.Variant variant, int trajectory);
  }

  /** The log-likelihood of each; NaN where a run diverges. */
  double[] logLikelihoods(List<Estimation.Variant> variants) {
    return run(variants, (variant, k) -> logLikelihood(variant, variant.filter(), k), Double::sum)
        .stream()
        .mapToDouble(sum -> sum.orElse(Double.NaN))
        .toArray();
  }

  Optional<EmStatistics> statistics(
      Estimation.Variant variant, List<SensorErrorStatistics.SensorErrors> sensors) {
    return run(List.of(variant), (each, k) -> statistics(each, k, sensors), EmStatistics::plus)
        .get(0);
  }

  private static <B> double logLikelihood(
      Estimation.Variant variant, Filter<B> filter, int trajectory) {
    CycleLoop<B> loop =
        new CycleLoop<>(
            variant.experiment(),
            filter,
            variant.ignored(),
            trajectory,
            ForecastHorizon.NONE,
            MemoryWorkspace.SERIAL,
            null);
    double[] sum = {0};
    while (!loop.isOver()) {
      loop.step((data, result) -> sum[0] += result.diagnostics().logLikelihood());
    }
    return sum[0];
  }

  private static EmStatistics statistics(
      Estimation.Variant variant,
      int trajectory,
      List<SensorErrorStatistics.SensorErrors> sensors) {

    CycleData data =
        CycleData.start(
            variant.experiment(),
            trajectory,
            variant.ignored(),
            ForecastHorizon.NONE,
            MemoryWorkspace.SERIAL);
    List<Cycle.Input> cycles = data.inputsUpTo(data.last());
    return EmStatistics.of(variant.experiment().prior().law().asNormal(), cycles, sensors);
  }

  /** The sum over the trajectories for each variant; empty if any diverges. */
  private <R> List<Optional<R>> run(
      List<Estimation.Variant> variants, Work<R> work, Blocks.Merger<R> merger) {
    if (variants.isEmpty()) {
      return List.of();
    }
    Schedule schedule = variants.get(0).experiment().schedule();
    // Trajectories that share a truth bring no new observations.
    int trajectories =
        schedule instanceof TwinSchedule twin ? twin.truths() : schedule.trajectories();
    double seconds = cost.secondsPerCycle() * schedule.cycles();
    Split groups = Split.bySize(trajectories, seconds > JOB_SECONDS ? 1 : TRAJECTORIES_PER_GROUP);
    // A piece is one variant on one group. Each task takes a range of pieces.
    int pieces = variants.size() * groups.count();
    Engine.Task<int[], Map<Integer, R>> task =
        range -> {
          Map<Integer, R> done = new HashMap<>();
          for (int piece = range[0]; piece < range[1]; piece++) {
            Estimation.Variant variant = variants.get(piece / groups.count());
            int group = piece % groups.count();
            IntStream indices = IntStream.range(groups.start(group), groups.start(group + 1));
            try {
              List<R> each = indices.mapToObj(k -> work.on(variant, k)).toList();
              done.put(piece, ReductionTree.reduce(each, merger));
            } catch (DivergenceException e) {
              // The missing piece marks its variant as diverged.
            }
          }
          return done;
        };
    NavigableMap<Integer, R> results = new TreeMap<>();
    if (pieces == 1 || seconds * trajectories * variants.size() < JOB_SECONDS) {
      results.putAll(task.run(new int[] {0, pieces}));
    } else {
      Split tasks = new Split(pieces, Math.min(pieces, 2 * engine.capacity().cores()));
      IntFunction<int[]> range = k -> new int[] {tasks.start(k), tasks.start(k + 1)};
      engine.run(IntStream.range(0, tasks.count()).mapToObj(range).toList(), task, results::putAll);
    }
    List<Optional<R>> totals = new ArrayList<>();
    for (int first = 0; first < pieces; first += groups.count()) {
      List<R> parts = List.copyOf(results.subMap(first, first + groups.count()).values());
      boolean isComplete = parts.size() == groups.count();
      totals.add(isComplete ? Optional.of(ReductionTree.reduce(parts, merger)) : Optional.empty());
    }
    return totals;
  }
}
