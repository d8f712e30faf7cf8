package org.spindrift.experiment.run;

import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.spindrift.blocks.Engine;
import org.spindrift.blocks.MemoryWorkspace;
import org.spindrift.blocks.Workspace;
import org.spindrift.experiment.store.Output;
import org.spindrift.experiment.store.Receipt;
import org.spindrift.experiment.store.Standing;
import org.spindrift.experiment.store.Workshop;

/** Does a batch, in a Spark task or, with distributed blocks, on the driver. */
final class Worker implements Engine.Task<Batch, Receipt> {
  private final List<Job> jobs;
  private final Workshop workshop;
  private final Tables tables;

  /** Only tasks in the driver's JVM can report each cycle. */
  private final transient @Nullable Meter meter;

  Worker(List<Job> jobs, Plan plan, Output output, @Nullable Meter meter) {
    this.jobs = jobs;
    workshop = output.workshop();
    tables = plan.tables(output.manifest());
    this.meter = meter;
  }

  @Override
  public Receipt run(Batch batch) {
    workshop.visible();
    return run(batch.legs(), new MemoryWorkspace(batch.threads()), () -> true);
  }

  /** Asks {@code isWanted} after each leg whether to begin the next. */
  Receipt run(List<Batch.Leg> legs, Workspace workspace, BooleanSupplier isWanted) {
    long start = System.nanoTime();
    Receipt receipt = Receipt.empty();
    Batch.Leg first = legs.get(0);
    try (Recorder recorder =
        new Recorder(
            workshop,
            tables,
            receipt.files(),
            first.job(),
            first.trajectory(),
            first.from().cycle() + 1)) {
      for (Batch.Leg leg : legs) {
        BooleanSupplier mayGoOn =
            () ->
                System.nanoTime() - start < leg.limits().seconds() * 1e9
                    && !Thread.currentThread().isInterrupted();
        Job job = jobs.get(leg.job());
        Standing standing =
            new Segment<>(job, job.filter(), leg, workshop, workspace, recorder)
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
