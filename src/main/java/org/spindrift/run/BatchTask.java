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

/** Does a batch, in a Spark task or, with distributed blocks, on the driver. */
final class BatchTask implements Engine.Task<RunBatch, LedgerEntry> {
  private final List<Job> jobs;
  private final StagingFolder workshop;
  private final ResultTables tables;

  /** Only tasks in the driver's JVM can report each cycle. */
  private final transient @Nullable ProgressMeter meter;

  BatchTask(List<Job> jobs, Plan plan, ResultFolder output, @Nullable ProgressMeter meter) {
    this.jobs = jobs;
    workshop = output.workshop();
    tables = plan.tables(output.manifest());
    this.meter = meter;
  }

  @Override
  public LedgerEntry run(RunBatch batch) {
    workshop.visible();
    return run(batch.legs(), new MemoryWorkspace(batch.threads()), () -> true);
  }

  /** Asks {@code isWanted} after each leg whether to begin the next. */
  LedgerEntry run(List<RunBatch.Leg> legs, Workspace workspace, BooleanSupplier isWanted) {
    long start = System.nanoTime();
    LedgerEntry receipt = LedgerEntry.empty();
    RunBatch.Leg first = legs.get(0);
    try (TableRecorder recorder =
        new TableRecorder(
            workshop,
            tables,
            receipt.files(),
            first.job(),
            first.trajectory(),
            first.from().cycle() + 1)) {
      for (RunBatch.Leg leg : legs) {
        BooleanSupplier mayGoOn =
            () ->
                System.nanoTime() - start < leg.limits().seconds() * 1e9
                    && !Thread.currentThread().isInterrupted();
        Job job = jobs.get(leg.job());
        RunProgress standing =
            new RunSegment<>(job, job.filter(), leg, workshop, workspace, recorder)
                .run(
                    cycle -> {
                      if (meter != null) {
                        meter.reach(job, leg.trajectory(), cycle);
                      }
                      return cycle - leg.from().cycle() < leg.limits().cycles()
                          && mayGoOn.getAsBoolean();
                    });
        receipt.runs().put(job.run(leg.trajectory()), standing);
        if (!mayGoOn.getAsBoolean() || !isWanted.getAsBoolean()) {
          break;
        }
      }
    }
    return receipt;
  }
}
