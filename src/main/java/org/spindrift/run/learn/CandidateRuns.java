package org.spindrift.run.learn;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.spindrift.blocks.Blocks;
import org.spindrift.blocks.Engine;
import org.spindrift.blocks.MemoryWorkspace;
import org.spindrift.blocks.ReductionTree;
import org.spindrift.blocks.Split;
import org.spindrift.experiment.Estimation;
import org.spindrift.experiment.ForecastHorizon;
import org.spindrift.experiment.Schedule;
import org.spindrift.experiment.TwinSchedule;
import org.spindrift.math.DivergenceException;
import org.spindrift.method.Cost;
import org.spindrift.method.Cycle;
import org.spindrift.method.Filter;
import org.spindrift.run.cycle.CycleData;
import org.spindrift.run.cycle.CycleLoop;

/**
 * Runs candidates over every trajectory, as Spark tasks unless that would cost more than it gains.
 * Trajectories are dealt into fixed runs and summed in order, so no result depends on the cores.
 */
record CandidateRuns(Engine engine, Cost cost) {
  private static final int TRAJECTORIES_A_RUN = 16;
  private static final double JOB_SECONDS = 0.05;

  /** Work on one trajectory under one candidate; empty if it diverges. */
  @FunctionalInterface
  private interface Work<R> extends Serializable {
    R on(Estimation.Variant variant, int trajectory);
  }

  private record Piece(int index, int variant, int from, int to) implements Serializable {}

  private record Done<R>(int index, @Nullable R result) implements Serializable {}

  /** The log-likelihood of each; NaN where a run diverges. */
  double[] logLikelihoods(List<Estimation.Variant> variants) {
    return run(variants, (variant, k) -> logLikelihood(variant, variant.filter(), k), Double::sum)
        .stream()
        .mapToDouble(sum -> sum.orElse(Double.NaN))
        .toArray();
  }

  Optional<EmStatistics> evidence(
      Estimation.Variant variant, List<SensorErrorStatistics.Source> sources) {
    return run(List.of(variant), (each, k) -> evidence(each, k, sources), EmStatistics::plus)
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

  private static EmStatistics evidence(
      Estimation.Variant variant, int trajectory, List<SensorErrorStatistics.Source> sources) {
    List<Cycle.Input> readings = new ArrayList<>();
    CycleData feed =
        CycleData.start(
            variant.experiment(),
            trajectory,
            variant.ignored(),
            ForecastHorizon.NONE,
            MemoryWorkspace.SERIAL);
    while (feed.cycle() < feed.last()) {
      feed = feed.next();
      readings.add(feed.input());
    }
    return EmStatistics.of(variant.experiment().prior().law().asNormal(), readings, sources);
  }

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
    Split runs = Split.bySize(trajectories, seconds > JOB_SECONDS ? 1 : TRAJECTORIES_A_RUN);
    List<Piece> pieces = new ArrayList<>();
    for (int variant = 0; variant < variants.size(); variant++) {
      for (int run = 0; run < runs.count(); run++) {
        pieces.add(new Piece(pieces.size(), variant, runs.start(run), runs.start(run + 1)));
      }
    }
    List<Optional<R>> results =
        new ArrayList<>(Collections.nCopies(pieces.size(), Optional.empty()));
    Engine.Task<List<Piece>, List<Done<R>>> task =
        some -> some.stream().map(piece -> attempt(variants, piece, work, merger)).toList();
    Consumer<List<Done<R>>> keep =
        done -> done.forEach(each -> results.set(each.index, Optional.ofNullable(each.result)));
    if (pieces.size() == 1 || seconds * trajectories * variants.size() < JOB_SECONDS) {
      keep.accept(task.run(pieces));
    } else {
      Split tasks =
          new Split(pieces.size(), Math.min(pieces.size(), 2 * engine.capacity().cores()));
      engine.run(
          IntStream.range(0, tasks.count())
              .mapToObj(k -> List.copyOf(pieces.subList(tasks.start(k), tasks.start(k + 1))))
              .toList(),
          task,
          keep);
    }
    return IntStream.range(0, variants.size())
        .mapToObj(k -> total(results.subList(k * runs.count(), (k + 1) * runs.count()), merger))
        .toList();
  }

  private static <R> Optional<R> total(List<Optional<R>> parts, Blocks.Merger<R> merger) {
    return parts.stream().anyMatch(Optional::isEmpty)
        ? Optional.empty()
        : Optional.of(
            ReductionTree.reduce(parts.stream().map(Optional::orElseThrow).toList(), merger));
  }

  private static <R> Done<R> attempt(
      List<Estimation.Variant> variants, Piece piece, Work<R> work, Blocks.Merger<R> merger) {
    try {
      return new Done<>(
          piece.index,
          ReductionTree.reduce(
              IntStream.range(piece.from, piece.to)
                  .mapToObj(k -> work.on(variants.get(piece.variant), k))
                  .toList(),
              merger));
    } catch (DivergenceException e) {
      return new Done<>(piece.index, null);
    }
  }
}
