package org.spindrift.run;

import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.spindrift.blocks.Engine;
import org.spindrift.blocks.MemoryWorkspace;
import org.spindrift.blocks.Workspace;
import org.spindrift.run.store.LedgerEntry;
import org.spindrift.run.store.ResultFolder;
import org.spindrift.run.store.RunProgress;
import org.spindrift.run.store.StagingFolder;

/** Runs a batch: in a Spark task, or on the driver if its blocks are distributed. */
final class BatchTask implements Engine.Task<RunBatch, LedgerEntry> {
  private final List<Job> jobs;
  private final StagingFolder staging;
  private final ResultTables tables;

  /** Only tasks in the driver's JVM can report each cycle. */
  private final transient @Nullable ProgressMeter meter;

  BatchTask(List<Job> jobs, Plan plan, ResultFolder output, @Nullable ProgressMeter meter) {
    this.jobs = jobs;
    staging = output.staging();
    tables = plan.tables(output.manifest());
    this.meter = meter;
  }

  @Override
  public LedgerEntry run(RunBatch batch) {
    staging.requireVisible();
    return run(batch.items(), new MemoryWorkspace(batch.threads()), () -> true);
  }

  /** Asks {@code isWanted} after each item whether to begin the next. */
  LedgerEntry run(List<RunBatch.Item> items, Workspace workspace, BooleanSupplier isWanted) {
    long start = System.nanoTime();
    LedgerEntry done = LedgerEntry.empty();
    RunBatch.Item first = items.get(0);
    int[] position = {first.job(), first.trajectory(), first.from().cycle() + 1};
    try (TableRecorder recorder = new TableRecorder(staging, tables, done.files(), position)) {
      for (RunBatch.Item item : items) {
        BooleanSupplier hasTimeLeft =
            () ->
                System.nanoTime() - start < item.interval().seconds() * 1e9
                    && !Thread.currentThread().isInterrupted();
        Job job = jobs.get(item.job());
        RunProgress progress =
            new RunSegment<>(job, job.filter(), item, staging, workspace, recorder)
                .run(
                    cycle -> {
                      if (meter != null) {
                        meter.update(job, item.trajectory(), cycle);
                      }
                      return cycle - item.from().cycle() < item.interval().cycles()
                          && hasTimeLeft.getAsBoolean();
                    });
        done.runs().put(job.run(item.trajectory()), progress);
        if (!hasTimeLeft.getAsBoolean() || !isWanted.getAsBoolean()) {
          break;
        }
      }
    }
    return done;
  }
}
