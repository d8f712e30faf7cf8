package org.spindrift.run;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import org.spindrift.blocks.Blocks;
import org.spindrift.blocks.MemoryWorkspace;
import org.spindrift.blocks.Workspace;
import org.spindrift.io.files.Location;
import org.spindrift.io.files.UniqueNames;
import org.spindrift.math.DivergenceException;
import org.spindrift.method.Filter;
import org.spindrift.run.cycle.CycleLoop;
import org.spindrift.run.store.RunProgress;
import org.spindrift.run.store.SavedBlocks;
import org.spindrift.run.store.ScoreSums;
import org.spindrift.run.store.StagingFolder;

/** One run, from one checkpoint to the next. */
final class RunSegment<B> {
  private final long started = System.nanoTime();
  private final Job job;
  private final RunProgress from;
  private final StagingFolder staging;
  private final CycleLoop<B> loop;
  private final RunScorer scorer;

  RunSegment(
      Job job,
      Filter<B> filter,
      RunBatch.Item item,
      StagingFolder staging,
      Workspace workspace,
      TableRecorder recorder) {
    this.job = job;
    this.staging = staging;
    from = item.from();
    CycleLoop.State state = null;
    if (from.cycle() > 0) {
      Location folder = staging.state(from.saved().folder());
      state =
          new CycleLoop.State(
              from.cycle(),
              (int) from.scores().get(ScoreSums.Sum.SMOOTHED),
              from.saved().belief().load(folder, workspace),
              job.experiment().isTwin()
                  ? from.saved()
                      .truth()
                      .load(folder, CycleLoop.truthWorkspace(job.experiment(), filter, workspace))
                  : null);
    }
    loop =
        new CycleLoop<>(
            job.experiment(),
            filter,
            job.ignored(),
            item.trajectory(),
            job.horizon(),
            workspace,
            state);
    scorer =
        new RunScorer(
            job,
            from.scores(),
            recorder.of(job, item.trajectory()),
            new ArrayList<>(means(from.saved())),
            means(item.reference()));
  }

  private List<double[]> means(RunProgress.Saved saved) {
    return saved.means().count() == 0
        ? List.of()
        : Arrays.asList(
            saved.means().load(staging.state(saved.folder()), MemoryWorkspace.SERIAL).only());
  }

  /** Runs at least one cycle, and more while {@code goesOn} accepts the one just completed. */
  RunProgress run(IntPredicate goesOn) {
    try {
      do {
        loop.step(scorer);
      } while (goesOn.test(loop.cycle()) && !loop.isOver());
    } catch (DivergenceException e) {
      return progress(String.valueOf(e.getMessage()), RunProgress.Saved.NONE);
    }
    RunProgress.Saved saved = save(!loop.isOver() || job.canGrow());
    loop.extrapolate(scorer);
    return progress("", saved);
  }

  private RunProgress.Saved save(boolean goesOn) {
    if (!goesOn && !job.isReference()) {
      return RunProgress.Saved.NONE;
    }
    String name = UniqueNames.unique();
    Location folder = staging.state(name);
    SavedBlocks means =
        job.isReference()
            ? SavedBlocks.save(MemoryWorkspace.SERIAL.single(scorer.means()), folder)
            : SavedBlocks.NONE;
    if (!goesOn) {
      return new RunProgress.Saved(name, SavedBlocks.NONE, SavedBlocks.NONE, means);
    }
    CycleLoop.State state = loop.state();
    Blocks<double[][]> truths = state.truths();
    return new RunProgress.Saved(
        name,
        SavedBlocks.save(state.belief(), folder),
        truths == null ? SavedBlocks.NONE : SavedBlocks.save(truths, folder),
        means);
  }

  private RunProgress progress(String divergence, RunProgress.Saved saved) {
    double seconds = from.seconds() + (System.nanoTime() - started) / 1e9;
    return new RunProgress(loop.cycle(), scorer.sums(), seconds, divergence, saved);
  }
}
