package org.spindrift.run;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.spindrift.blocks.MemoryWorkspace;
import org.spindrift.experiment.Execution;
import org.spindrift.run.store.LedgerEntry;
import org.spindrift.run.store.ResultFolder;
import org.spindrift.run.store.RunProgress;

/**
 * Begins a long study's short runs on the core that embedded Spark leaves idle while it starts,
 * which also warms the JIT for the tasks. Only runs whose execution is auto are taken.
 */
public final class EarlyRuns {
  private static final double LEAST_STUDY_SECONDS = 1;
  private static final double MOST_RUN_SECONDS = 0.2;

  /** The first file takes long to close. With quick runs, that is over before Spark is ready. */
  private static final int RUNS_A_FILE = 30;

  private static final int MOST_RUNS = 10 * RUNS_A_FILE;

  private final ResultFolder output;
  private final CompletableFuture<List<LedgerEntry>> receipts;
  private volatile boolean isOver;

  public EarlyRuns(Plan plan, ResultFolder output) {
    this.output = output;
    List<Plan.Entry> entries =
        plan.entries().stream()
            .filter(
                entry ->
                    plan.study().points().get(entry.job().point()).execution().mode()
                        == Execution.Mode.AUTO)
            .filter(
                entry -> entry.method().estimation() == null && entry.method().reference() == null)
            .filter(entry -> entry.seconds() < MOST_RUN_SECONDS)
            .toList();
    boolean isWorthIt =
        !plan.isForCluster()
            && output.done().runs().isEmpty()
            && entries.stream()
                    .mapToDouble(entry -> entry.seconds() * entry.job().trajectories())
                    .sum()
                > LEAST_STUDY_SECONDS;
    BatchTask worker =
        new BatchTask(plan.entries().stream().map(Plan.Entry::job).toList(), plan, output, null);
    receipts =
        isWorthIt
            ? CompletableFuture.supplyAsync(() -> work(worker, legs(entries)))
            : CompletableFuture.completedFuture(List.of());
  }

  /** Methods take turns, so that each is compiled early. */
  private static List<RunBatch.Leg> legs(List<Plan.Entry> entries) {
    return entries.stream()
        .limit(MOST_RUNS)
        .flatMap(
            entry ->
                IntStream.range(0, Math.min(MOST_RUNS, entry.job().trajectories()))
                    .mapToObj(
                        trajectory ->
                            new RunBatch.Leg(
                                entry.job().index(),
                                trajectory,
                                RunProgress.START,
                                entry.placement().limits())))
        .sorted(Comparator.comparingInt(RunBatch.Leg::trajectory))
        .limit(MOST_RUNS)
        .toList();
  }

  private List<LedgerEntry> work(BatchTask worker, List<RunBatch.Leg> legs) {
    List<LedgerEntry> done = new ArrayList<>();
    for (int from = 0; from < legs.size() && !isOver; from += RUNS_A_FILE) {
      done.add(
          worker.run(
              legs.subList(from, Math.min(legs.size(), from + RUNS_A_FILE)),
              MemoryWorkspace.SERIAL,
              () -> !isOver));
    }
    return done;
  }

  /** Ends with the run at hand, and commits what was done. */
  public void finish() {
    isOver = true;
    receipts.join().forEach(output::commit);
  }
}
