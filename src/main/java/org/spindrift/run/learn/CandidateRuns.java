package org.spindrift.run.learn;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.spindrift.blocks.Blocks;
import org.spindrift.blocks.Engine;
import org.spindrift.blocks.MemoryWorkspace;
import org.spindrift.blocks.ReductionTree;
import org.spindrift.blocks.Split;
import org.spindrift.experiment.Estimation;
import org.spindrift.experiment.Estimation.Variant;
import org.spindrift.experiment.ForecastHorizon;
import org.spindrift.experiment.TwinSchedule;
import org.spindrift.experiment.data.Schedule;
import org.spindrift.experiment.estimate.FreeParameters;
import org.spindrift.math.DivergenceException;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.method.Cost;
import org.spindrift.method.hmm.ForwardBackward;
import org.spindrift.run.cycle.CycleLoop;
import org.spindrift.settings.InputException;

/**
 * Runs candidate parameters over every trajectory, as Spark tasks unless that costs more than it
 * gains. Trajectories are summed in fixed groups and a fixed order, so no result depends on the
 * cores.
 */
record CandidateRuns(Estimation estimation, Engine engine, Cost cost) {
  private static final int TRAJECTORIES_PER_GROUP = 16;

  /** Less work than this is not worth a Spark job. */
  private static final double JOB_SECONDS = 0.05;

  /** Work on one trajectory with one candidate. It may throw {@link DivergenceException}. */
  private interface Work<R> extends Serializable {
    R on(Variant variant, int trajectory);
  }

  /** Empty for values that are out of their keys' range. */
  Optional<Variant> variant(FreeParameters values) {
    try {
      return Optional.of(values)
          .filter(all -> Vectors.isFinite(all.numbers()))
          .map(estimation.variants()::candidate);
    } catch (InputException e) {
      return Optional.empty();
    }
  }

  /** The log-likelihood of each; NaN where it is out of range, or a run diverges. */
  double[] logLikelihoods(List<FreeParameters> candidates) {
    List<Optional<Variant>> all = candidates.stream().map(this::variant).toList();
    List<Variant> valid = all.stream().flatMap(Optional::stream).toList();
    Iterator<Optional<Double>> sums =
        run(valid, CandidateRuns::logLikelihood, Double::sum).iterator();
    return all.stream()
        .mapToDouble(each -> each.flatMap(variant -> sums.next()).orElse(Double.NaN))
        .toArray();
  }

  Optional<SufficientStatistics> statistics(Variant variant, FreeParameters values) {
    Work<SufficientStatistics> work =
        variant.filter() instanceof ForwardBackward
            ? BaumWelch::of
            : (each, k) -> LinearModelStatistics.of(each, k, values);
    return run(List.of(variant), work, SufficientStatistics::plus).get(0);
  }

  private static double logLikelihood(Variant variant, int trajectory) {
    CycleLoop<?> loop =
        new CycleLoop<>(
            variant.experiment(),
            variant.filter(),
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

  /** The sum over the trajectories for each variant; empty if any diverges. */
  private <R> List<Optional<R>> run(List<Variant> variants, Work<R> work, Blocks.Merger<R> merger) {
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
    boolean isLight = seconds * trajectories * variants.size() < JOB_SECONDS;
    Split tasks = new Split(pieces, isLight ? 1 : Math.min(pieces, 2 * engine.capacity().cores()));
    Engine.Task<Integer, Map<Integer, R>> task =
        index -> {
          Map<Integer, R> done = new HashMap<>();
          for (int piece = tasks.start(index); piece < tasks.start(index + 1); piece++) {
            Variant variant = variants.get(piece / groups.count());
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
    if (tasks.count() == 1) {
      results.putAll(task.run(0));
    } else {
      engine.run(IntStream.range(0, tasks.count()).boxed().toList(), task, results::putAll);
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
