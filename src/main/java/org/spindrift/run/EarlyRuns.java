package org.spindrift.run;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.spindrift.blocks.MemoryWorkspace;
import org.spindrift.run.store.LedgerEntry;
import org.spindrift.run.store.ResultFolder;
import org.spindrift.run.store.RunProgress;
import org.spindrift.run.tables.ResultTables;

/**
 * Begins a long study's short runs on the core that embedded Spark leaves idle while it starts,
 * which also warms the JIT for the tasks. Only runs whose execution is auto are taken.
 */
final class EarlyRuns {

  private static final double MAX_RUN_SECONDS = 0.2;

  /** Closing the first Parquet file is slow, so it should happen before Spark is ready. */
  private static final int RUNS_PER_FILE = 30;

  private static final int MAX_RUNS = 10 * RUNS_PER_FILE;

  private final CompletableFuture<List<LedgerEntry>> results;
  private volatile boolean isStopped;

  EarlyRuns(Plan plan, ResultFolder output) {

    List<Job> jobs =
        plan.jobs().stream()
            .filter(job -> job.secondsPerRun() < MAX_RUN_SECONDS)
            .filter(job -> plan.mayRunOnDriver(job) && plan.method(job).reference() == null)
            .toList();
    BatchTask task = new BatchTask(plan.jobs(), ResultTables.of(plan.study(), output), null);
    results =
        output.done().runs().isEmpty() && Plan.outlastSparkStart(jobs)
            ? CompletableFuture.supplyAsync(() -> run(task, jobs))
            : CompletableFuture.completedFuture(List.of());
  }

  private List<LedgerEntry> run(BatchTask task, List<Job> jobs) {
    // Methods take turns, so that each is compiled early.
    List<RunBatch.Item> items = new ArrayList<>();
    for (int trajectory = 0; trajectory < MAX_RUNS; trajectory++) {
      for (Job job : jobs) {
        if (trajectory < job.trajectories() && items.size() < MAX_RUNS) {
          items.add(job.item(trajectory, RunProgress.START, RunProgress.Saved.NONE));
        }
      }
    }
    List<LedgerEntry> done = new ArrayList<>();
    for (int from = 0; from < items.size() && !isStopped; from += RUNS_PER_FILE) {
      int to = Math.min(items.size(), from + RUNS_PER_FILE);
      done.add(task.run(items.subList(from, to), MemoryWorkspace.SERIAL, () -> !isStopped));
    }
    return done;
  }

  /** Stops after the current run, and returns what was done. */
  List<LedgerEntry> finish() {
    isStopped = true;
    return results.join();
  }
}
