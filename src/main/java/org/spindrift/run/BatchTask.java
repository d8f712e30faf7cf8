package org.spindrift.run;

import static org.spindrift.blocks.MemoryWorkspace.SERIAL;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.spindrift.blocks.Engine;
import org.spindrift.blocks.MemoryWorkspace;
import org.spindrift.blocks.Workspace;
import org.spindrift.io.files.Location;
import org.spindrift.io.files.UniqueNames;
import org.spindrift.math.DivergenceException;
import org.spindrift.method.Estimate;
import org.spindrift.run.cycle.CycleLoop;
import org.spindrift.run.ensemble.EnsembleWriter;
import org.spindrift.run.store.LedgerEntry;
import org.spindrift.run.store.RunId;
import org.spindrift.run.store.RunProgress;
import org.spindrift.run.store.RunProgress.Saved;
import org.spindrift.run.store.SavedBlocks;
import org.spindrift.run.store.ScoreSums;
import org.spindrift.run.store.StagedEnsemble;
import org.spindrift.run.tables.ResultTables;
import org.spindrift.run.tables.RunRows;
import org.spindrift.run.tables.RunScorer;
import org.spindrift.run.tables.TableRecorder;

/** Runs a batch: in a Spark task, or on the driver if its blocks are distributed. */
final class BatchTask implements Engine.Task<RunBatch, LedgerEntry> {
  private final List<Job> jobs;
  private final ResultTables tables;

  /** Only tasks in the driver's JVM can report each cycle. */
  private final transient @Nullable ProgressMeter meter;

  BatchTask(List<Job> jobs, ResultTables tables, @Nullable ProgressMeter meter) {
    this.jobs = jobs;
    this.tables = tables;
    this.meter = meter;
  }

  @Override
  public LedgerEntry run(RunBatch batch) {
    tables.staging().requireVisible();
    return run(batch.items(), new MemoryWorkspace(batch.threads()), () -> true);
  }

  /** Asks {@code isWanted} after each item whether to begin the next. */
  LedgerEntry run(List<RunBatch.Item> items, Workspace workspace, BooleanSupplier isWanted) {
    long start = System.nanoTime();
    LedgerEntry done = LedgerEntry.empty();
    RunBatch.Item first = items.get(0);
    int[] position = {first.job(), first.trajectory(), first.from().cycle() + 1};
    try (TableRecorder recorder = new TableRecorder(tables, done.files(), position)) {
      for (RunBatch.Item item : items) {
        Job job = jobs.get(item.job());
        double nanos = job.placement().checkpointSeconds() * 1e9;
        BooleanSupplier hasTime =
            () -> System.nanoTime() - start < nanos && !Thread.currentThread().isInterrupted();
        RunId id = job.run(item.trajectory());
        RunRows rows = new RunRows(recorder, id, job.index(), job.setup(), job.augmentedKeys());
        done.runs().put(id, advance(item, workspace, rows, hasTime));
        if (!hasTime.getAsBoolean() || !isWanted.getAsBoolean()) {
          break;
        }
      }
    }
    return done;
  }

  /** Takes one run from a checkpoint to the next, which is at least one cycle on. */
  private RunProgress advance(
      RunBatch.Item item, Workspace workspace, RunRows rows, BooleanSupplier hasTime) {
    long start = System.nanoTime();
    Job job = jobs.get(item.job());
    RunProgress from = item.from();
    CycleLoop<?> loop =
        new CycleLoop<>(
            job.experiment(),
            job.setup().filter(),
            job.setup().ignored(),
            item.trajectory(),
            job.horizon(),
            workspace,
            from.cycle() == 0 ? null : load(job, from, workspace));
    List<double[]> means = job.isReference() ? new ArrayList<>(loadMeans(from.saved())) : null;
    RunScorer scorer = new RunScorer(from.scores(), rows, means, loadMeans(item.reference()));
    AtomicInteger shown = meter == null ? new AtomicInteger() : meter.cycle(rows.run());
    String divergence = "";
    try {
      do {
        loop.step(scorer);
        shown.lazySet(loop.cycle());
      } while (loop.cycle() - from.cycle() < item.cycles() && hasTime.getAsBoolean());
    } catch (DivergenceException e) {
      divergence = String.valueOf(e.getMessage());
    }
    Saved saved = Saved.NONE;
    if (divergence.isEmpty()) {
      saved = save(!loop.isOver() || job.canGrow() ? loop.state() : null, means);
      if (loop.isOver() && job.writesEnsemble()) {
        saved = withEnsemble(saved, job, loop.estimate(), workspace);
      }
      loop.extrapolate(scorer);
    }
    double seconds = from.seconds() + (System.nanoTime() - start) / 1e9;
    return new RunProgress(loop.cycle(), scorer.sums(), seconds, divergence, saved);
  }

  /** The files wait in the checkpoint's folder, and so count only once that is committed. */
  private Saved withEnsemble(Saved saved, Job job, Estimate analysis, Workspace workspace) {
    String name = saved.equals(Saved.NONE) ? UniqueNames.unique() : saved.folder();
    StagedEnsemble staged = new StagedEnsemble(tables.staging().state(name));
    new EnsembleWriter(job.experiment().prior().files().orElseThrow(), staged)
        .write(analysis, workspace);
    return new Saved(name, saved.belief(), saved.truth(), saved.means());
  }

  private CycleLoop.State load(Job job, RunProgress from, Workspace workspace) {
    Saved saved = from.saved();
    Location folder = tables.staging().state(saved.folder());
    Workspace ofTruth = CycleLoop.truthWorkspace(job.experiment(), job.setup().filter(), workspace);
    return new CycleLoop.State(
        from.cycle(),
        (int) from.scores().get(ScoreSums.Sum.SMOOTHED),
        saved.belief().load(folder, workspace),
        job.experiment().isTwin() ? saved.truth().load(folder, ofTruth) : null);
  }

  private List<double[]> loadMeans(Saved saved) {
    return saved.means().count() == 0
        ? List.of()
        : List.of(saved.means().load(tables.staging().state(saved.folder()), SERIAL).only());
  }

  private Saved save(CycleLoop.@Nullable State state, @Nullable List<double[]> means) {
    if (state == null && means == null) {
      return Saved.NONE;
    }
    Location folder = tables.staging().state(UniqueNames.unique());
    return new Saved(
        folder.name(),
        SavedBlocks.save(state == null ? null : state.belief(), folder),
        SavedBlocks.save(state == null ? null : state.truths(), folder),
        SavedBlocks.save(
            means == null ? null : SERIAL.single(means.toArray(double[][]::new)), folder));
  }
}
