package org.spindrift.run;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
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
final class PlanRunner {
  private final Plan plan;
  private final ResultFolder output;
  private final Engine engine;
  private final ProgressMeter meter;
  private final Map<RunId, Job> jobsByFirstRun = new HashMap<>();

  PlanRunner(Plan plan, ResultFolder output, Engine engine) {
    this.plan = plan;
    this.output = output;
    this.engine = engine;
    meter = new ProgressMeter(plan, output);
    plan.entries().forEach(entry -> jobsByFirstRun.put(entry.job().run(0), entry.job()));
  }

  ProgressMeter meter() {
    return meter;
  }

  /** The consumer sees the tables in place, just before the result is marked complete. */
  void run(BoundRuns bounds, Consumer<CompletedResult> beforeComplete) {
    if (engine.capacity().isCluster()) {
      // Fails early if some executor cannot see the result folder.
      StagingFolder staging = output.staging();
      try (Workspace everywhere = engine.distribute(engine.capacity().cores())) {
        everywhere.create(engine.capacity().cores(), index -> staging.requireVisible()).collect();
      }
    }
    bounds.commitHeavy(engine);
    BatchTask task =
        new BatchTask(
            plan.entries().stream().map(this::withLearntParameters).toList(), plan, output, meter);
    // References run first, as the other methods are compared with their saved means.
    run(plan.entries().stream().filter(entry -> entry.job().isReference()).toList(), task);
    run(plan.entries().stream().filter(entry -> !entry.job().isReference()).toList(), task);
    bounds.commitLight();
    output.publish(new SummaryTables(plan, output).write(), ResultTables.names(), beforeComplete);
  }

  /** Estimates the job's parameters, if it has any, unless the checkpoint holds them. */
  private Job withLearntParameters(Plan.Entry entry) {
    Estimation estimation = entry.method().estimation();
    if (estimation == null) {
      return entry.job();
    }
    LearntParameters learnt = output.done().learnt().get(entry.job().run(0));
    if (learnt == null) {
      learnt = ParameterEstimator.learn(estimation, entry.method().cost(), engine);
      LedgerEntry done = LedgerEntry.empty();
      done.learnt().put(entry.job().run(0), learnt);
      output.commit(done);
    }
    return entry.job().as(estimation.variants().chosen(learnt.applyTo(estimation.start())));
  }

  private void run(List<Plan.Entry> entries, BatchTask task) {
    runTasks(entries.stream().filter(entry -> !runsAlone(entry)).toList(), task);
    entries.stream().filter(PlanRunner::runsAlone).forEach(entry -> runOneByOne(entry, task));
  }

  private static boolean runsAlone(Plan.Entry entry) {
    return entry.placement().isDistributed() || entry.placement().needsWholeHeap();
  }

  /** In rounds: a batch that runs out of time leaves a checkpoint, and the rest is packed anew. */
  private void runTasks(List<Plan.Entry> entries, BatchTask task) {
    while (true) {
      List<RunBatch.Item> items = new ArrayList<>();
      for (Plan.Entry entry : entries) {
        for (int trajectory = 0; trajectory < entry.job().trajectories(); trajectory++) {
          if (!isOver(entry.job(), trajectory)) {
            items.add(nextItem(entry, trajectory));
          }
        }
      }
      if (items.isEmpty()) {
        return;
      }
      engine.run(RunBatch.pack(items, engine.capacity()), task, this::commit);
    }
  }

  /** A distributed segment starts from the last checkpoint's files, which cuts its lineage. */
  private void runOneByOne(Plan.Entry entry, BatchTask task) {
    for (int trajectory = 0; trajectory < entry.job().trajectories(); trajectory++) {
      while (!isOver(entry.job(), trajectory)) {
        List<RunBatch.Item> item = List.of(nextItem(entry, trajectory));
        if (entry.placement().isDistributed()) {
          try (Workspace workspace = engine.distribute(entry.placement().partitions())) {
            commit(task.run(item, workspace, () -> true));
          }
        } else {
          engine.run(RunBatch.pack(item, engine.capacity()), task, this::commit);
        }
      }
    }
  }

  private boolean isOver(Job job, int trajectory) {
    return output.progress(job.run(trajectory)).isOver(job.experiment().cycles(trajectory));
  }

  private RunBatch.Item nextItem(Plan.Entry entry, int trajectory) {
    Study.Reference reference = entry.method().reference();
    RunProgress compared =
        reference == null
            ? RunProgress.START
            : output.progress(new RunId(reference.point(), reference.method(), trajectory));
    return entry.item(trajectory, output.progress(entry.job().run(trajectory)), compared.saved());
  }

  private void commit(LedgerEntry done) {
    output.commit(done);
    for (Map.Entry<RunId, RunProgress> run : done.runs().entrySet()) {
      RunId id = run.getKey();
      Job job = requireNonNull(jobsByFirstRun.get(new RunId(id.experiment(), id.method(), 0)));
      meter.update(job, id.trajectory(), run.getValue());
    }
  }
}
