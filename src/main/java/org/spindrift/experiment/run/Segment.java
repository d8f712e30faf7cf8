package org.spindrift.experiment.run;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import org.spindrift.blocks.Blocks;
import org.spindrift.blocks.MemoryWorkspace;
import org.spindrift.blocks.Workspace;
import org.spindrift.experiment.loop.CycleLoop;
import org.spindrift.experiment.store.Standing;
import org.spindrift.experiment.store.Tally;
import org.spindrift.experiment.store.Workshop;
import org.spindrift.io.Location;
import org.spindrift.io.Names;
import org.spindrift.io.SavedBlocks;
import org.spindrift.math.DivergenceException;
import org.spindrift.method.Filter;

/** One run, from one checkpoint to the next. */
final class Segment<B> {
  private final long started = System.nanoTime();
  private final Job job;
  private final Standing from;
  private final Workshop workshop;
  private final CycleLoop<B> loop;
  private final Examiner examiner;

  Segment(
      Job job,
      Filter<B> filter,
      Batch.Leg leg,
      Workshop workshop,
      Workspace workspace,
      Recorder recorder) {
    this.job = job;
    this.workshop = workshop;
    from = leg.from();
    CycleLoop.State state = null;
    if (from.cycle() > 0) {
      Location folder = workshop.state(from.saved());
      state =
          new CycleLoop.State(
              from.cycle(),
              (int) from.tally().get(Tally.Sum.SMOOTHED),
              from.saved().belief().load(folder, workspace),
              job.experiment().isTwin()
                  ? from.saved()
                      .truth()
                      .load(folder, CycleLoop.sceneSpace(job.experiment(), filter, workspace))
                  : null);
    }
    loop =
        new CycleLoop<>(
            job.experiment(), filter, leg.trajectory(), job.horizon(), true, workspace, state);
    examiner =
        new Examiner(
            job,
            from.tally(),
            recorder.of(job, leg.trajectory()),
            new ArrayList<>(means(from.saved())),
            means(leg.reference()));
  }

  private List<double[]> means(Standing.Saved saved) {
    return saved.means().count() == 0
        ? List.of()
        : Arrays.asList(saved.means().load(workshop.state(saved), MemoryWorkspace.SERIAL).only());
  }

  /** Runs at least one cycle, and more while {@code goesOn} accepts the one just completed. */
  Standing run(IntPredicate goesOn) {
    try {
      do {
        loop.step(examiner);
      } while (goesOn.test(loop.cycle()) && !loop.isOver());
    } catch (DivergenceException e) {
      return standing(String.valueOf(e.getMessage()), Standing.Saved.NONE);
    }
    return standing("", save(!loop.isOver() || job.canGrow()));
  }

  private Standing.Saved save(boolean goesOn) {
    if (!goesOn && !job.isReference()) {
      return Standing.Saved.NONE;
    }
    String name = Names.unique();
    Location folder = workshop.state(name);
    SavedBlocks means =
        job.isReference()
            ? SavedBlocks.save(MemoryWorkspace.SERIAL.single(examiner.means()), folder)
            : SavedBlocks.NONE;
    if (!goesOn) {
      return new Standing.Saved(name, SavedBlocks.NONE, SavedBlocks.NONE, means);
    }
    CycleLoop.State state = loop.state();
    Blocks<double[][]> truths = state.truths();
    return new Standing.Saved(
        name,
        SavedBlocks.save(state.belief(), folder),
        truths == null ? SavedBlocks.NONE : SavedBlocks.save(truths, folder),
        means);
  }

  private Standing standing(String divergence, Standing.Saved saved) {
    double seconds = from.seconds() + (System.nanoTime() - started) / 1e9;
    return new Standing(loop.cycle(), examiner.tally(), seconds, divergence, saved);
  }
}
