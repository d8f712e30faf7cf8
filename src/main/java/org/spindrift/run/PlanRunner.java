package org.spindrift.run;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.spindrift.blocks.Engine;
import org.spindrift.blocks.Workspace;
import org.spindrift.experiment.Estimation;
import org.spindrift.experiment.Study;
import org.spindrift.run.learn.ParameterEstimator;
import org.spindrift.run.store.LearntParameters;
import org.spindrift.run.store.LedgerEntry;
import org.spindrift.run.store.ResultFolder;
import org.spindrift.run.store.RunId;
import org.spindrift.run.store.RunProgress;
import org.spindrift.run.store.StagingFolder;
import org.spindrift.run.tables.ResultTables;

/** Does the runs of a plan, skipping whatever the folder's checkpoint already holds. */
record PlanRunner(Plan plan, ResultFolder output, Engine engine, ProgressMeter meter) {
  void run(BoundRuns bounds) {
    if (engine.capacity().isCluster()) {
      // Fails early if some executor cannot see the result folder.
      StagingFolder staging = output.staging();
      try (Workspace everywhere = engine.distribute(engine.capacity().cores())) {
        everywhere.create(engine.capacity().cores(), index -> staging.requireVisible()).collect();
      }
    }
    bounds.commitHeavy(engine);
    List<Job> learnt = plan.jobs().stream().map(this::withLearntParameters).toList();
    BatchTask task = new BatchTask(learnt, ResultTables.of(plan.study(), output), meter);
    // References run first, as the other methods are compared with their saved means.
    run(plan.jobs().stream().filter(Job::isReference).toList(), task);
    run(plan.jobs().stream().filter(job -> !job.isReference()).toList(), task);
    bounds.commitLight();
  }

  /** Estimates the job's parameters, if it has any, unless the checkpoint holds them. */
  private Job withLearntParameters(Job job) {
    Estimation estimation = plan.method(job).estimation();
    if (estimation == null) {
      return job;
    }
    LearntParameters learnt = output.done().learnt().get(job.run(0));
    if (learnt == null) {
      learnt = ParameterEstimator.learn(estimation, plan.method(job).cost(), engine);
      LedgerEntry done = LedgerEntry.empty();
      done.learnt().put(job.run(0), learnt);
      output.commit(done);
    }
    return job.with(estimation.variants().chosen(learnt.applyTo(estimation.start())));
  }

  /** In rounds: a batch that runs out of time leaves a checkpoint, and the rest is packed anew. */
  private void run(List<Job> jobs, BatchTask task) {
    Predicate<Job> runsAlone =
        job -> job.placement().isDistributed() || job.placement().needsWholeHeap();
    List<Job> together = jobs.stream().filter(runsAlone.negate()).toList();
    for (var items = unfinished(together); !items.isEmpty(); items = unfinished(together)) {
      engine.run(RunBatch.pack(items, engine.capacity()), task, this::commit);
    }
    for (Job job : jobs.stream().filter(runsAlone).toList()) {
      for (var items = unfinished(List.of(job));
          !items.isEmpty();
          items = unfinished(List.of(job))) {
        List<RunBatch.Item> first = List.of(items.get(0));
        if (job.placement().isDistributed()) {
          // Each round starts from the last checkpoint's files, which cuts its lineage.
          try (Workspace workspace = engine.distribute(job.placement().partitions())) {
            commit(task.run(first, workspace, () -> true));
          }
        } else {
          engine.run(RunBatch.pack(first, engine.capacity()), task, this::commit);
        }
      }
    }
  }

  private List<RunBatch.Item> unfinished(List<Job> jobs) {
    List<RunBatch.Item> items = new ArrayList<>();
    for (Job job : jobs) {
      Study.Reference other = plan.method(job).reference();
      for (int k = 0; k < job.trajectories(); k++) {
        RunProgress from = output.progress(job.run(k));
        if (!from.isOver(job.experiment().cycles(k))) {
          RunId id = other == null ? null : new RunId(other.point(), other.method(), k);
          items.add(
              job.item(k, from, (id == null ? RunProgress.START : output.progress(id)).saved()));
        }
      }
    }
    return items;
  }

  private void commit(LedgerEntry done) {
    output.commit(done);
    done.runs().forEach(meter::update);
  }
}
