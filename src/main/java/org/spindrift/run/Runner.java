package org.spindrift.run;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.spindrift.blocks.Engine;
import org.spindrift.blocks.Workspace;
import org.spindrift.experiment.Estimation;
import org.spindrift.experiment.Study;
import org.spindrift.io.CompletedResult;
import org.spindrift.run.learn.ParameterEstimator;
import org.spindrift.run.store.LearntParameters;
import org.spindrift.run.store.LedgerEntry;
import org.spindrift.run.store.ResultFolder;
import org.spindrift.run.store.RunId;
import org.spindrift.run.store.RunProgress;
import org.spindrift.run.store.StagingFolder;

/** Drives a plan to a complete result, skipping whatever the folder's checkpoint already holds. */
public final class Runner {
  private final Plan plan;
  private final ResultFolder output;
  private final Engine engine;
  private final ProgressMeter meter;
  private final Map<RunId, Job> firstRuns = new HashMap<>();

  public Runner(Plan plan, ResultFolder output, Engine engine) {
    this.plan = plan;
    this.output = output;
    this.engine = engine;
    meter = new ProgressMeter(plan, output);
    plan.entries().forEach(entry -> firstRuns.put(entry.job().run(0), entry.job()));
  }

  public ProgressMeter meter() {
    return meter;
  }

  /** The last step sees the tables in place, just before the result is marked complete. */
  public void run(BoundRuns bounds, Consumer<CompletedResult> lastStep) {
    if (engine.capacity().isCluster()) {
      StagingFolder workshop = output.workshop();
      try (Workspace everywhere = engine.distribute(engine.capacity().cores())) {
        everywhere.create(engine.capacity().cores(), index -> workshop.visible()).collect();
      }
    }
    bounds.commitHeavy(engine);
    BatchTask worker =
        new BatchTask(plan.entries().stream().map(this::taught).toList(), plan, output, meter);
    // References come first, and they have none of their own.
    run(plan.entries().stream().filter(entry -> entry.job().isReference()).toList(), worker);
    run(plan.entries().stream().filter(entry -> !entry.job().isReference()).toList(), worker);
    bounds.commitLight();
    output.publish(new SummaryTables(plan, output).write(), ResultTables.names(), lastStep);
  }

  /** A job with the keys that it learns, which are learnt now unless a checkpoint has them. */
  private Job taught(Plan.Entry entry) {
    Estimation estimation = entry.method().estimation();
    if (estimation == null) {
      return entry.job();
    }
    LearntParameters lesson = output.done().lessons().get(entry.job().run(0));
    if (lesson == null) {
      lesson = new ParameterEstimator(estimation, entry.method().cost(), engine).learn();
      LedgerEntry receipt = LedgerEntry.empty();
      receipt.lessons().put(entry.job().run(0), lesson);
      output.commit(receipt);
    }
    return entry.job().as(estimation.variants().chosen(lesson.teach(estimation.start())));
  }

  private void run(List<Plan.Entry> entries, BatchTask worker) {
    runTasks(entries.stream().filter(entry -> !runsAlone(entry)).toList(), worker);
    entries.stream().filter(Runner::runsAlone).forEach(entry -> runOneByOne(entry, worker));
  }

  private static boolean runsAlone(Plan.Entry entry) {
    return entry.placement().isDistributed() || entry.placement().needsWholeHeap();
  }

  /** In rounds: a batch that runs out of time leaves a checkpoint, and the rest is packed anew. */
  private void runTasks(List<Plan.Entry> entries, BatchTask worker) {
    while (true) {
      List<BatchPacking.Load> loads =
          entries.stream()
              .flatMap(
                  entry ->
                      IntStream.range(0, entry.job().trajectories())
                          .boxed()
                          .flatMap(trajectory -> load(entry, trajectory).stream()))
              .toList();
      if (loads.isEmpty()) {
        return;
      }
      engine.run(BatchPacking.pack(loads, engine.capacity()), worker, this::commit);
    }
  }

  /** A distributed segment starts from the last checkpoint's files, which cuts its lineage. */
  private void runOneByOne(Plan.Entry entry, BatchTask worker) {
    for (int trajectory = 0; trajectory < entry.job().trajectories(); trajectory++) {
      for (Optional<BatchPacking.Load> load = load(entry, trajectory);
          load.isPresent();
          load = load(entry, trajectory)) {
        if (entry.placement().isDistributed()) {
          try (Workspace workspace = engine.distribute(entry.placement().partitions())) {
            commit(worker.run(List.of(load.get().leg()), workspace, () -> true));
          }
        } else {
          engine.run(
              BatchPacking.pack(List.of(load.get()), engine.capacity()), worker, this::commit);
        }
      }
    }
  }

  private Optional<BatchPacking.Load> load(Plan.Entry entry, int trajectory) {
    Job job = entry.job();
    RunProgress standing = output.standing(job.run(trajectory));
    int cycles = job.experiment().cycles(trajectory);
    if (standing.isOver(cycles)) {
      return Optional.empty();
    }
    Study.Reference reference = entry.method().reference();
    RunBatch.Leg leg =
        new RunBatch.Leg(
            job.index(),
            trajectory,
            standing,
            entry.placement().limits(),
            reference == null
                ? RunProgress.Saved.NONE
                : output
                    .standing(new RunId(reference.point(), reference.method(), trajectory))
                    .saved());
    return Optional.of(
        new BatchPacking.Load(leg, entry.secondsPerCycle(), cycles - standing.cycle()));
  }

  private void commit(LedgerEntry receipt) {
    output.commit(receipt);
    receipt
        .runs()
        .forEach(
            (id, standing) ->
                meter.reach(
                    requireNonNull(firstRuns.get(new RunId(id.experiment(), id.method(), 0))),
                    id.trajectory(),
                    standing));
  }
}
